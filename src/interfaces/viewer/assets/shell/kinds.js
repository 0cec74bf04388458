// The kinds of job, other than a map, that the first page can start. Names are those of the API.

/** @typedef {{name: string, title: string, hint: string, optional?: boolean}} Input */
/**
 * A choice if it has `choices`, whose first is the default; a `checkbox`, which starts off; else `text` or a number above
 * 0, which may be left out.
 * @typedef {{name: string, title: string, choices?: Record<string, string>, placeholder?: string, whole?: boolean, checkbox?: boolean, text?: boolean}} Option
 */
/** @typedef {{title: string, about: string, action: string, inputs: Input[], options: Option[]}} Kind */

/** @type {Record<string, Kind>} */
export const KINDS = {
  surface: {
    title: "Surface",
    about: "A smooth, closed mesh of the vessels, for viewing, printing or flow simulation.",
    action: "Make the surface",
    inputs: [
      { name: "input", title: "Mask or scan", hint: "A mask, a label map, a probability map or a 3D angiogram" },
      { name: "mask", title: "Mask of the scan", hint: "If the scan is already segmented", optional: true },
      { name: "tree", title: "Centreline tree", hint: "Gives each vertex its branch", optional: true },
    ],
    options: [
      { name: "method", title: "Method", choices: { mpu: "Smooth (MPU)", "marching-cubes": "Marching cubes" } },
      { name: "format", title: "Files", choices: { glb: "glTF", stl: "glTF and STL", ply: "glTF and PLY" } },
      { name: "max_error", title: "Reduce within (mm)", placeholder: "Not reduced" },
      { name: "max_triangles", title: "Most triangles", placeholder: "No limit", whole: true },
    ],
  },
  register: {
    title: "Registration",
    about: "The rigid transform that lays one scan on another of the same patient, of any modality.",
    action: "Register the scans",
    inputs: [
      { name: "fixed", title: "Fixed scan", hint: "Stays in place, such as the 3D angiogram" },
      { name: "moving", title: "Moving scan", hint: "Is laid on it, such as a CT or MR" },
      { name: "start", title: "Start", hint: "A transform.json or .tfm to refine", optional: true },
    ],
    options: [
      { name: "fixed_series", title: "Fixed series", placeholder: "DICOM number or UID", text: true },
      { name: "moving_series", title: "Moving series", placeholder: "DICOM number or UID", text: true },
      { name: "resample", title: "Resample the moving scan", checkbox: true },
    ],
  },
  fuse: {
    title: "Fusion",
    about: "The vessels inside a slab of the patient's CT or MR, with their silhouette where the slab hides them.",
    action: "Fuse the scans",
    inputs: [
      { name: "angiogram", title: "Angiogram", hint: "A 3D angiogram, or a mask of its vessels" },
      { name: "anatomy", title: "Anatomy", hint: "A CT or MR of the same patient" },
      { name: "mask", title: "Mask of the angiogram", hint: "If it is already segmented", optional: true },
      { name: "transform", title: "Transform", hint: "If the two are already registered", optional: true },
    ],
    options: [
      {
        name: "placement",
        title: "Place the anatomy",
        choices: { auto: "Automatically", register: "By registration", headers: "As the headers say" },
      },
      { name: "angiogram_series", title: "Angiogram's series", placeholder: "DICOM number or UID", text: true },
      { name: "anatomy_series", title: "Anatomy's series", placeholder: "DICOM number or UID", text: true },
      { name: "slab_thickness", title: "Slab thickness (mm)", placeholder: "10" },
    ],
  },
  roadmap: {
    title: "Roadmap",
    about: "The vessels laid over an X-ray run, from the C-arm's geometry in its header.",
    action: "Make the roadmap",
    inputs: [
      { name: "vessels", title: "Vessels", hint: "A 3D angiogram, a mask or a centreline tree" },
      { name: "xray", title: "X-ray run", hint: "A DICOM image, taken without moving the table since the angiogram" },
      { name: "anatomy", title: "Anatomy", hint: "A CT or MR of the same patient", optional: true },
      { name: "calibration", title: "Calibration", hint: "A CSV table of the C-arm's deviations", optional: true },
    ],
    options: [{ name: "correct_motion", title: "Correct the patient's motion", checkbox: true }],
  },
  ivus: {
    title: "Ultrasound",
    about: "The lumen in every frame of an intravascular pullback, its narrowing, and the vessel in 3D.",
    action: "Build the vessel",
    inputs: [
      { name: "input", title: "Pullback", hint: "A multi-frame DICOM file, a folder or zip of images, or NIfTI" },
      { name: "path", title: "Catheter's path", hint: "Without it the vessel is drawn straight", optional: true },
      { name: "contours", title: "Contours", hint: "A lumen.json that replaces those found", optional: true },
    ],
    options: [
      { name: "pixel_mm", title: "Pixel size (mm)", placeholder: "From the header" },
      { name: "frame_mm", title: "Frame spacing (mm)", placeholder: "From the header" },
      { name: "reference_area", title: "Reference area (mm²)", placeholder: "Measured" },
      { name: "filter", title: "Speckle filter", choices: { gaussian: "Gaussian", median: "Median" } },
      { name: "series", title: "Series", placeholder: "DICOM number or UID", text: true },
    ],
  },
};
