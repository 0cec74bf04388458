//! Removes a branch with everything downstream of it.

use super::draft::Draft;
use super::{EditedLumen, Refusal, nearest};
use crate::algorithms::tree::Tree;
use crate::space::Point;

pub fn apply(tree: &Tree, lumen: Option<&mut EditedLumen>, at: Point) -> Result<Tree, Refusal> {
    let branch = nearest::branch(tree, &nearest::foot_in_vessel(tree, at)?);
    let (mut draft, mut pending) = (Draft::of(tree), vec![branch[1]]);
    if tree.children(branch[0]).len() == 1 {
        draft.remove(branch[0]);
    }
    while let Some(id) = pending.pop() {
        draft.remove(id);
        pending.extend(tree.children(id));
    }
    let edited = draft.finish()?;
    if let Some(lumen) = lumen {
        let (kept, removed) = draft.partition();
        lumen.erase(&removed, &kept);
    }
    Ok(edited)
}
