// The scene as src/algorithms/render/scene draws it, where the rules are explained. A test holds the two pictures together.
// Positions are millimetres from the camera's centre, and a height is towards the viewer.

const HEAD = `#version 300 es
precision highp float;
precision highp int;
precision highp sampler3D;
precision highp usampler2D;
uniform vec3 right, up, towards;
`;

/** The height of a sample without a vessel. */
export const NOTHING = -1e30;

/** Keeps the height and light of the foremost wall. They are stored as bits, since floats need an extension. */
export const WALLS = [
  `${HEAD}
  uniform vec3 centre, reach;
  layout(location = 0) in vec3 position;
  layout(location = 1) in vec3 normal;
  out vec2 wall;
  void main() {
    vec3 seen = (position - centre) * mat3(right, up, -towards);
    wall = vec2(-seen.z, dot(normal, normalize(towards - 0.3 * right + 0.4 * up)));
    gl_Position = vec4(seen / reach, 1.0);
  }`,
  `${HEAD}
  in vec2 wall;
  out uvec2 bits;
  void main() { bits = floatBitsToUint(wall); }`,
];

/** Shades the walls, lays the slab over them, and draws the silhouette. */
export const PICTURE = [
  `${HEAD}
  void main() { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0); }`,
  `${HEAD}
  uniform usampler2D walls;
  uniform sampler3D anatomy;
  uniform float samples, sampleMm, silhouette;
  uniform vec3 voxelsAtCentre, voxelsRight, voxelsUp, voxelsTowards, voxelCount, textureVoxels, textureStart;
  uniform vec3 slabNormal;
  uniform float slabDistance, thickness, stepMm, stepOpacity;
  uniform vec2 window;
  out vec4 colour;

  const vec3 VESSEL = vec3(0.85, 0.22, 0.18), OUTLINE = vec3(255.0, 196.0, 64.0) / 255.0;
  const float NOTHING = ${NOTHING}, SOLID = 0.2, SPENT = 0.002;

  vec2 wallAt(ivec2 at) {
    return uintBitsToFloat(texelFetch(walls, clamp(at, ivec2(0), textureSize(walls, 0) - 1), 0).xy);
  }

  vec3 shade(float light) {
    light = max(light, 0.0);
    return VESSEL * (0.3 + 0.7 * light) + 0.3 * pow(light, 32.0);
  }

  bool isOutline(ivec2 at, float height) {
    const ivec2 SIDES[4] = ivec2[](ivec2(1, 0), ivec2(-1, 0), ivec2(0, 1), ivec2(0, -1));
    float cliff = max(1.5, 6.0 * sampleMm);
    for (int side = 0; side < 4; side++) {
      if (wallAt(at + SIDES[side]).x - height > cliff) return true;
      if (wallAt(at + 2 * SIDES[side]).x - height > 2.0 * cliff) return true;
    }
    return false;
  }

  // The grey over black and the opacity of what lies above a height, at a place in the walls' texture.
  vec2 slabAbove(vec2 place, float ground) {
    vec2 mm = (place - vec2(textureSize(walls, 0)) / 2.0) * sampleMm;
    vec3 origin = voxelsAtCentre + mm.x * voxelsRight + mm.y * voxelsUp;
    vec4 halves = vec4(voxelCount, thickness) / 2.0;
    vec4 starts = vec4(origin + 0.5 - halves.xyz, dot(slabNormal, mm.x * right + mm.y * up) - slabDistance);
    vec4 rates = vec4(voxelsTowards, dot(slabNormal, towards));
    rates = mix(rates, vec4(1e-12), lessThan(abs(rates), vec4(1e-12)));
    vec4 one = (-halves - starts) / rates, other = (halves - starts) / rates;
    vec4 lows = min(one, other), highs = max(one, other);
    float top = min(min(highs.x, highs.y), min(highs.z, highs.w));
    float steps = (top - max(max(max(lows.x, lows.y), max(lows.z, lows.w)), ground)) / stepMm;
    float grey = 0.0, through = 1.0;
    for (float done = 0.0; done < steps && through > SPENT; done++) {
      vec3 voxel = origin + voxelsTowards * (top - (done + 0.5) * stepMm);
      float stored = textureLod(anatomy, voxel / textureVoxels + textureStart, 0.0).r;
      float shown = clamp(stored * window.x + window.y, 0.0, 1.0);
      float opacity = stepOpacity * min(shown / SOLID, 1.0) * min(steps - done, 1.0);
      grey += through * opacity * shown;
      through *= 1.0 - opacity;
    }
    return vec2(grey, 1.0 - through);
  }

  void main() {
    int count = int(samples);
    vec2 whole = slabAbove(gl_FragCoord.xy * samples, NOTHING);
    vec3 sum = vec3(0.0);
    float outline = 0.0;
    for (int index = 0; index < count * count; index++) {
      ivec2 at = ivec2(gl_FragCoord.xy) * count + ivec2(index % count, index / count);
      vec2 wall = wallAt(at);
      if (wall.x > NOTHING / 2.0) {
        vec2 slab = slabAbove(vec2(at) + 0.5, wall.x);
        sum += min(slab.x + (1.0 - slab.y) * shade(wall.y), 1.0);
      } else {
        sum += whole.x;
      }
      outline += silhouette * float(isOutline(at, wall.x));
    }
    colour = vec4(mix(sum / (samples * samples), OUTLINE, outline / (samples * samples)), 1.0);
  }`,
];
