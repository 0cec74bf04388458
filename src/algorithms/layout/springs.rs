//! Solves for the small motion of a linkage that balances the springs on its joints, nodes and contacts.
//!
//! Without contacts the system is a tree, and one pass to the root and one back solve it exactly, as in the
//! articulated-body algorithm of robotics. That solver, with each contact tied to a fixed point, preconditions
//! conjugate gradients on the full system.

use glam::{DMat2, DVec2};

use super::contacts::Contact;
use super::linkage::{Linkage, Pose};

/// An approximate solution is enough, since the springs are linearised again after each step.
const ITERATIONS: usize = 6;

/// One vector for each node and one number for each joint: shifts and turns, or forces and torques.
/// The root's joint turns the whole linkage.
#[derive(Clone, Debug)]
pub struct LinkageVector {
    pub nodes: Vec<DVec2>,
    pub joints: Vec<f64>,
}

impl LinkageVector {
    pub fn zero(count: usize) -> Self {
        Self { nodes: vec![DVec2::ZERO; count], joints: vec![0.0; count] }
    }

    fn dot(&self, other: &Self) -> f64 {
        let nodes: DVec2 = self.nodes.iter().zip(&other.nodes).map(|(a, b)| a * b).sum();
        nodes.element_sum() + self.joints.iter().zip(&other.joints).map(|(a, b)| a * b).sum::<f64>()
    }

    /// Sets `self` to `keep * self + add * other`.
    fn blend(&mut self, keep: f64, add: f64, other: &Self) {
        self.nodes.iter_mut().zip(&other.nodes).for_each(|(a, b)| *a = *a * keep + *b * add);
        self.joints.iter_mut().zip(&other.joints).for_each(|(a, b)| *a = *a * keep + *b * add);
    }
}

/// The stiffness of every spring, and the load on the linkage where it lies.
pub struct Springs {
    pub joints: Vec<f64>,
    pub nodes: Vec<f64>,
    pub contacts: Vec<(Contact, f64)>,
    pub load: LinkageVector,
}

impl Springs {
    /// The motion after which the springs carry the load.
    pub fn equilibrium(&self, linkage: &Linkage, pose: &Pose) -> LinkageVector {
        let mut solver = TreeSolver::new(self, linkage, pose);
        let [mut motion, mut eased, mut direction, mut response] =
            [(); 4].map(|()| LinkageVector::zero(self.nodes.len()));
        let mut rest = self.load.clone();
        let mut previous = f64::INFINITY;
        for _ in 0..ITERATIONS {
            solver.solve(&rest, &mut eased);
            let unbalanced = rest.dot(&eased);
            if unbalanced < 1e-9 {
                break;
            }
            direction.blend(unbalanced / previous, 1.0, &eased);
            self.resist(&direction, &mut response);
            let distance = unbalanced / direction.dot(&response);
            motion.blend(1.0, distance, &direction);
            rest.blend(1.0, -distance, &response);
            previous = unbalanced;
        }
        motion
    }

    fn resist(&self, motion: &LinkageVector, load: &mut LinkageVector) {
        for id in 0..self.nodes.len() {
            load.nodes[id] = motion.nodes[id] * self.nodes[id];
            load.joints[id] = motion.joints[id] * self.joints[id];
        }
        for (contact, stiffness) in &self.contacts {
            contact.push(stiffness * contact.opening(&motion.nodes), &mut load.nodes);
        }
    }
}

/// A joint with everything beyond it.
#[derive(Clone, Copy, Default)]
struct Joint {
    parent: usize,
    /// How the link's end moves per radian.
    swing: DVec2,
    /// How far the joint gives way when its parent shifts, and when it turns.
    yield_to_shift: DVec2,
    yield_to_turn: f64,
    compliance: f64,
}

struct TreeSolver {
    joints: Vec<Joint>,
    root_compliance: DMat2,
    /// Forces and moments on the way to the root; the change of each heading on the way back.
    carried: LinkageVector,
}

impl TreeSolver {
    fn new(springs: &Springs, linkage: &Linkage, pose: &Pose) -> Self {
        let count = linkage.links.len();
        let outer = |a: DVec2, b: DVec2| DMat2::from_cols(a * b.x, a * b.y);
        // The stiffness of each subtree against shifting, against turning, and their coupling.
        let mut shifting: Vec<_> = springs.nodes.iter().map(|&stiffness| DMat2::IDENTITY * stiffness).collect();
        let LinkageVector { nodes: mut coupling, joints: mut turning } = LinkageVector::zero(count);
        for (contact, stiffness) in &springs.contacts {
            let anchor = outer(contact.normal, contact.normal * *stiffness);
            shifting[contact.node] += anchor;
            shifting[contact.ends[0]] += anchor * (1.0 - contact.fraction);
            shifting[contact.ends[1]] += anchor * contact.fraction;
        }
        let mut joints = vec![Joint::default(); count];
        let mut root_stiffness = DMat2::IDENTITY;
        for (id, link) in linkage.links.iter().enumerate().rev() {
            let parent = link.parent;
            let swing = (pose.positions[id] - pose.positions[parent]).perp();
            let coupled = coupling[id] + shifting[id] * swing;
            let turned = turning[id] + swing.dot(coupling[id] + coupled);
            let compliance = 1.0 / (turned + springs.joints[id]);
            let joint = Joint {
                parent,
                swing,
                yield_to_shift: coupled * compliance,
                yield_to_turn: turned * compliance,
                compliance,
            };
            joints[id] = joint;
            let passed_on = shifting[id] - outer(coupled, joint.yield_to_shift);
            if id == 0 {
                root_stiffness = passed_on;
            } else {
                shifting[parent] += passed_on;
                coupling[parent] += joint.yield_to_shift * springs.joints[id];
                turning[parent] += joint.yield_to_turn * springs.joints[id];
            }
        }
        Self { joints, root_compliance: root_stiffness.inverse(), carried: LinkageVector::zero(count) }
    }

    fn solve(&mut self, load: &LinkageVector, motion: &mut LinkageVector) {
        let LinkageVector { nodes: forces, joints: angular } = &mut self.carried;
        forces.copy_from_slice(&load.nodes);
        angular.fill(0.0);
        for (id, joint) in self.joints.iter().enumerate().rev() {
            let moment = angular[id] + joint.swing.dot(forces[id]);
            let torque = moment + load.joints[id];
            motion.joints[id] = torque * joint.compliance;
            let force = forces[id] - joint.yield_to_shift * torque;
            if id == 0 {
                motion.nodes[0] = self.root_compliance * force;
            } else {
                forces[joint.parent] += force;
                angular[joint.parent] += moment - joint.yield_to_turn * torque;
            }
        }
        angular[0] = 0.0;
        for (id, joint) in self.joints.iter().enumerate() {
            let (shift, turn) = (motion.nodes[joint.parent], angular[joint.parent]);
            motion.joints[id] -= joint.yield_to_shift.dot(shift) + joint.yield_to_turn * turn;
            angular[id] = turn + motion.joints[id];
            motion.nodes[id] = shift + joint.swing * angular[id];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithms::layout::fan;
    use crate::algorithms::layout::random_trees::RandomTreeParams;

    #[test]
    fn every_joint_ends_up_in_balance() {
        let tree = RandomTreeParams { branch_edges: 4, ..RandomTreeParams::ARTERIES }.grow(40, 1);
        let linkage = Linkage::new(&tree);
        let pose = linkage.pose(DVec2::ZERO, fan::headings(&tree));
        let mut random = fastrand::Rng::with_seed(2);
        let mut numbers = || (0..40).map(|_| 0.1 + random.f64()).collect::<Vec<_>>();
        let load = LinkageVector { nodes: numbers().into_iter().map(DVec2::from_angle).collect(), joints: numbers() };
        let contact = Contact {
            node: 39,
            ends: [9, 10],
            fraction: 0.3,
            normal: DVec2::Y,
            gap: 1.0,
            radius_sum: 1.0,
            max_clearance: 2.0,
        };
        let springs = Springs { joints: numbers(), nodes: numbers(), contacts: vec![(contact, 7.0)], load };

        let mut rest = LinkageVector::zero(40);
        springs.resist(&springs.equilibrium(&linkage, &pose), &mut rest);
        rest.blend(-1.0, 1.0, &springs.load);
        assert!(rest.nodes.iter().sum::<DVec2>().length() < 1e-3);
        for (joint, link) in linkage.links.iter().enumerate() {
            let beyond = (joint..40).filter(|&node| linkage.common_ancestor(joint, node) == joint);
            let moment = |node: usize| (pose.positions[node] - pose.positions[link.parent]).perp_dot(rest.nodes[node]);
            assert!((beyond.map(moment).sum::<f64>() + rest.joints[joint]).abs() < 1e-3, "joint {joint}");
        }
    }
}
