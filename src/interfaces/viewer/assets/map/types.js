// The results and answers that the map page reads; docs/results.md and the specification describe them.

/** @typedef {import("../common/camera.js").Point} Point */
/** @typedef {{id: number, parent: number | null, position: Point, radius: number}} TreeNode */
/** @typedef {{id: number, nodes: number[], length: number}} Branch */
/** @typedef {import("../common/camera.js").Letters} Letters */
/** @typedef {{view: "front" | "side" | "top", orientation: Letters, positions: [number, number][]}} FlatMap */
/** @typedef {{node: number, nodes: [number, number], position: Point, diameter: number, reference_diameter: number, diameter_percent: number, area_percent: number, length: number, confidence?: number | null, reference?: "proximal" | "distal" | null}} Narrowing */
/** @typedef {"neck_width" | "max_diameter" | "aspect_ratio" | "dome_to_neck_ratio" | "size_ratio" | "parent_diameter_before" | "parent_diameter_after"} Morphology */
/** @typedef {{node: number, dome_node: number, dome_centre?: Point, confirmed?: boolean, neck_diameter: number, dome_diameter: number, height: number, volume: number} & Partial<Record<Morphology | "confidence", number | null>>} Aneurysm */
/** @typedef {{narrowings: Narrowing[], aneurysms: Aneurysm[]}} Findings */
/** @typedef {{action: "remove" | "add" | "connect" | "cut" | "aneurysm" | "dismiss", at: Point, to?: Point}} Edit */
/** @typedef {{kind: string, position: Point, reason: string, points: Point[], fix?: Edit[]}} Place */
/** @typedef {{warnings: string[], places: Place[]}} Review */
/** @typedef {{node: number, diameter: number, distance: number, length_inside: number, length_outside: number}} Feeder */
/** @typedef {{feeders: Feeder[], common_node: number | null}} Feeders */
/** @typedef {{branch: number, turn: number, diameter: number, taken: boolean}} Choice */
/** @typedef {{node: number, distance: number, turn: number, choices: Choice[]}} Junction */
/** @typedef {{node: number, distance: number, reason: "too_narrow" | "too_short" | "too_tight"}} Stop */
/** @typedef {{branches: number[], node: number, tips: number, length: number, volume: number}} Territory */
/** @typedef {{primary: number, secondary: number, label: string, foreshortening: number, overlap: number}} WorkingAngle */

/**
 * @typedef {object} Route
 * @property {number[]} nodes
 * @property {number} length
 * @property {number} min_diameter
 * @property {number} min_diameter_node
 * @property {number | null} min_bend_radius
 * @property {number | null} min_bend_radius_node
 * @property {number} total_turning
 * @property {number | null} tortuosity
 * @property {Junction[]} junctions
 * @property {{distance: number[], diameter: number[], curvature: number[]}} profile
 * @property {{diameter: number | null, stop: Stop | null} | null} device
 */

/**
 * What the page reads of a job.
 * @typedef {object} Results
 * @property {import("../common/api.js").Job} job
 * @property {import("./tree.js").Tree} tree
 * @property {FlatMap} map
 * @property {Findings} findings
 * @property {Review} review
 * @property {Edit[]} edits
 * @property {boolean} hasVolume False for a job whose input is a tree
 * @property {{url: string, text: string}} drawing The map's SVG, in the colouring that was wanted first
 */

/**
 * What every part of the page is given.
 * @typedef {Results & Shared} Context
 * @typedef {object} Shared
 * @property {import("../common/store.js").Store<import("./state.js").State>} store
 * @property {AbortSignal} signal Aborts when the page is left, or goes on to another job
 */

export {};
