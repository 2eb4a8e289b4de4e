//! Weiner links: from the node of a string `s`, by a letter `a`, to the node at or below `as`.

use lccp_core::{Error, Shape, memory};

/// The end of a list, and an empty slot. No link has this number.
const NONE: u32 = 0;

/// Up to this many letters, a search of a node's list is quicker than a hash table.
const MOST_LISTED_LETTERS: usize = 16;

#[derive(Clone, Copy, Default)]
struct Link {
    from: u32,
    letter: u32,
    to: u32,
    /// The next link of the same node.
    next: u32,
}

/// The links of all nodes. A word of n symbols has at most 2n + 1 nodes and 3n links.
pub(crate) struct Links {
    links: Vec<Link>,
    /// The start of each node's list.
    first: Vec<u32>,
    /// For a wide alphabet, the links by node and letter, with linear probing. Otherwise empty.
    slots: Vec<u32>,
}

impl Links {
    pub fn new(shape: &Shape) -> Result<Self, Error> {
        let [links, nodes, slots] = Self::counts(shape).map(|count| count as usize);
        let mut links = memory::with_capacity(links)?;
        links.push(Link::default());
        Ok(Self { links, first: memory::zeroed(nodes)?, slots: memory::zeroed(slots)? })
    }

    pub fn peak_bytes(shape: &Shape) -> u64 {
        let [links, nodes, slots] = Self::counts(shape);
        size_of::<Link>() as u64 * links + 4 * (nodes + slots)
    }

    fn counts(shape: &Shape) -> [u64; 3] {
        let len = shape.len() as u64;
        let is_wide = shape.alphabet_size() > MOST_LISTED_LETTERS;
        [3 * len + 1, 2 * len + 1, if is_wide { 5 * len } else { 0 }]
    }

    /// The target of a link, if the link is there.
    pub fn target(&mut self, from: u32, letter: u32) -> Option<&mut u32> {
        let mut at;
        if self.slots.is_empty() {
            at = self.first[from as usize];
            while at != NONE && self.links[at as usize].letter != letter {
                at = self.links[at as usize].next;
            }
        } else {
            at = self.slots[self.slot(from, letter)];
        }
        (at != NONE).then(|| &mut self.links[at as usize].to)
    }

    /// Adds a link that is not there yet.
    pub fn add(&mut self, from: u32, letter: u32, to: u32) {
        let number = self.links.len() as u32;
        let next = std::mem::replace(&mut self.first[from as usize], number);
        self.links.push(Link { from, letter, to, next });
        if !self.slots.is_empty() {
            let slot = self.slot(from, letter);
            self.slots[slot] = number;
        }
    }

    /// Gives the new node `heir` all the links of `node`.
    pub fn copy(&mut self, node: u32, heir: u32) {
        let mut at = self.first[node as usize];
        while at != NONE {
            let Link { letter, to, next, .. } = self.links[at as usize];
            self.add(heir, letter, to);
            at = next;
        }
    }

    /// The slot that holds a link, or else the empty one where it belongs.
    fn slot(&self, from: u32, letter: u32) -> usize {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let product = (u64::from(from) << 32 | u64::from(letter)).wrapping_mul(ODD);
        let hash = (product ^ product >> 32).wrapping_mul(ODD);
        let mut slot = ((u128::from(hash) * self.slots.len() as u128) >> 64) as usize;
        loop {
            let link = &self.links[self.slots[slot] as usize];
            if self.slots[slot] == NONE || (link.from, link.letter) == (from, letter) {
                return slot;
            }
            slot = if slot + 1 == self.slots.len() { 0 } else { slot + 1 };
        }
    }
}
