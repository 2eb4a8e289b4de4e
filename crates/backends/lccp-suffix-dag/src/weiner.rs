//! Weiner's algorithm: the suffix tree, built by adding ever longer suffixes.
//!
//! The tree has no terminator, so a suffix that is a prefix of another ends at an inner node. All
//! Weiner links are kept, those that end within an edge too. Each step up the tree then adds or
//! moves a link, which bounds the work by O(n) steps, and no edge label is ever read.

use lccp_core::{Error, PartialWord, Shape, memory};

use crate::links::Links;

pub(crate) const ROOT: u32 = 0;

#[derive(Clone, Copy)]
pub(crate) struct Node {
    /// The root is its own parent.
    pub parent: u32,
    /// The length of the string from the root to here.
    pub depth: u32,
}

/// The suffix tree of a word in which the hole is one more letter.
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
    /// The node of each suffix, the empty one included.
    pub suffixes: Vec<u32>,
}

impl Tree {
    pub fn new(word: &PartialWord) -> Result<Self, Error> {
        word.verify()?;
        let len = word.len();
        let nodes = memory::with_capacity(2 * len + 1)?;
        let mut tree = Self { nodes, suffixes: memory::zeroed(len + 1)? };
        let mut links = Links::new(word.shape())?;
        tree.suffixes[len] = tree.add(Node { parent: ROOT, depth: 0 });
        for start in (0..len).rev() {
            let leaf = tree.add(Node { parent: ROOT, depth: (len - start) as u32 });
            let parent = tree.branch(&mut links, tree.suffixes[start + 1], word.cell(start), leaf);
            tree.nodes[leaf as usize].parent = parent;
            tree.suffixes[start] = leaf;
        }
        Ok(tree)
    }

    /// The bytes of a finished tree, its links aside.
    pub fn bytes(shape: &Shape) -> u64 {
        let len = shape.len() as u64;
        size_of::<Node>() as u64 * (2 * len + 1) + 4 * (len + 1)
    }

    fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    /// The node from which `leaf` hangs, where `leaf` spells `letter` and then the suffix `previous`.
    fn branch(&mut self, links: &mut Links, previous: u32, letter: u32, leaf: u32) -> u32 {
        // Climb to the longest prefix of the previous suffix that has occurred after this letter.
        let mut node = previous;
        let below = loop {
            if let Some(&mut target) = links.target(node, letter) {
                break target;
            }
            links.add(node, letter, leaf);
            if node == ROOT {
                return ROOT;
            }
            node = self.nodes[node as usize].parent;
        };
        let depth = self.nodes[node as usize].depth + 1;
        if self.nodes[below as usize].depth == depth {
            return below;
        }
        // The link ends within the edge above `below`. Split it, and move the links that end higher.
        let fork = self.add(Node { parent: self.nodes[below as usize].parent, depth });
        self.nodes[below as usize].parent = fork;
        links.copy(below, fork);
        while let Some(target) = links.target(node, letter).filter(|target| **target == below) {
            *target = fork;
            node = self.nodes[node as usize].parent;
        }
        fork
    }
}
