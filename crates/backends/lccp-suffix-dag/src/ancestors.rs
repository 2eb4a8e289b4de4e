//! Lowest common ancestors in O(1), after O(n) work, by the method of Schieber and Vishkin.
//!
//! Number the nodes in preorder from 1, and label each with the number in its subtree that has the
//! most trailing zeros. Nodes of one label form a path. Read as in-order numbers of a complete
//! binary tree, the labels keep ancestry, and there an ancestor is a matter of bit arithmetic. The
//! *level* of a label is its lowest set bit.

use lccp_core::{Error, Shape, memory};

use crate::weiner::{ROOT, Tree};

/// A node's label, and the levels of all the labels from it up to the root.
type Place = [u32; 2];

/// What is needed to find the string depth of the lowest common ancestor of two suffixes.
#[derive(Clone, Debug)]
pub(crate) struct Ancestors {
    /// The place of each suffix's node.
    places: Vec<Place>,
    /// For each label, the string depth of the node from which its path hangs.
    depth_above: Vec<u32>,
}

impl Ancestors {
    pub fn new(tree: &Tree) -> Result<Self, Error> {
        let order = parents_first(tree)?;
        let parent = |node: u32| tree.nodes[node as usize].parent as usize;
        // Each node's count of descendants, until the second loop reaches the node. From then on,
        // the last preorder number that it has not handed to a child.
        let mut counts: Vec<u32> = memory::zeroed(order.len())?;
        for &node in order[1..].iter().rev() {
            counts[parent(node)] += counts[node as usize] + 1;
        }
        let mut all: Vec<Place> = memory::zeroed(order.len())?;
        let mut depth_above = memory::zeroed(order.len() + 1)?;
        counts[ROOT as usize] += 1;
        all[ROOT as usize] = [highest_bit(counts[ROOT as usize]); 2];
        for &node in &order[1..] {
            let last = counts[parent(node)];
            let before = last - counts[node as usize] - 1;
            (counts[parent(node)], counts[node as usize]) = (before, last);
            let level = highest_bit(before ^ last);
            let label = last & level.wrapping_neg();
            let [parent_label, parent_levels] = all[parent(node)];
            all[node as usize] = [label, parent_levels | level];
            if label != parent_label {
                depth_above[label as usize] = tree.nodes[parent(node)].depth;
            }
        }
        let mut places = memory::with_capacity(tree.suffixes.len())?;
        places.extend(tree.suffixes.iter().map(|&node| all[node as usize]));
        Ok(Self { places, depth_above })
    }

    pub fn kept_bytes(shape: &Shape) -> u64 {
        16 * (shape.len() as u64 + 1)
    }

    /// With `order`, `counts` and `all`: 16 bytes for each of up to 2n + 1 nodes.
    pub fn peak_bytes(shape: &Shape) -> u64 {
        Self::kept_bytes(shape) + 16 * (2 * shape.len() as u64 + 1)
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(self.places.as_slice()) + size_of_val(self.depth_above.as_slice())
    }

    /// The length of the word.
    pub fn len(&self) -> usize {
        self.places.len() - 1
    }

    /// The string depth of the lowest common ancestor of the suffixes at `i` and `j`.
    #[inline]
    pub fn common_depth(&self, i: usize, j: usize) -> usize {
        let ([label_i, levels_i], [label_j, levels_j]) = (self.places[i], self.places[j]);
        // The lowest path above both is at the first shared level from where the labels agree.
        let shared = levels_i & levels_j & highest_bit((label_i ^ label_j) | 1).wrapping_neg();
        let below_shared = (shared - 1) & !shared;
        // Each suffix enters that path at one node, and the higher of the two is the ancestor.
        let entry = |start: usize, label: u32, levels: u32| match levels & below_shared {
            0 => self.len() - start,
            lower => {
                let level = highest_bit(lower);
                self.depth_above[(label & level.wrapping_neg() | level) as usize] as usize
            }
        };
        entry(i, label_i, levels_i).min(entry(j, label_j, levels_j))
    }
}

fn highest_bit(bits: u32) -> u32 {
    1 << bits.ilog2()
}

/// The nodes, sorted by string depth through counting. Unlike a walk, this needs no stack.
fn parents_first(tree: &Tree) -> Result<Vec<u32>, Error> {
    let mut starts: Vec<u32> = memory::zeroed(tree.suffixes.len() + 1)?;
    tree.nodes.iter().for_each(|node| starts[node.depth as usize + 1] += 1);
    (1..starts.len()).for_each(|depth| starts[depth] += starts[depth - 1]);
    let mut order = memory::zeroed(tree.nodes.len())?;
    for (node, number) in tree.nodes.iter().zip(0..) {
        let start = &mut starts[node.depth as usize];
        order[*start as usize] = number;
        *start += 1;
    }
    Ok(order)
}
