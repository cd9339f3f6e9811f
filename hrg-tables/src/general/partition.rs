//! Disjoint sets of numbers, for the components of graphs and of rules.

use alloc::vec::Vec;

/// Disjoint sets of numbers, each named by its least member.
#[derive(Clone, Debug, Default)]
pub struct Partition(Vec<u32>);

impl Partition {
    /// Puts each number below `size` in a set of its own.
    pub fn reset(&mut self, size: usize) {
        self.0.clear();
        self.0.extend(0..size as u32);
    }

    /// The name of a number's set.
    #[inline]
    pub fn find(&mut self, member: usize) -> usize {
        root(&mut self.0, member as u32) as usize
    }

    /// Puts two numbers in one set.
    pub fn unite(&mut self, a: usize, b: usize) {
        self.unite_all(&[a as u32, b as u32]);
    }

    /// Puts some numbers in one set, of which there is at least one, and tells how many fewer sets there are now.
    #[inline]
    pub fn unite_all(&mut self, members: &[u32]) -> usize {
        let parents = &mut self.0[..];
        let mut least = root(parents, members[0]);
        let mut fewer = 0;
        for &member in &members[1..] {
            let other = root(parents, member);
            parents[least.max(other) as usize] = least.min(other);
            fewer += usize::from(least != other);
            least = least.min(other);
        }
        fewer
    }
}

#[inline(always)]
fn root(parents: &mut [u32], mut member: u32) -> u32 {
    let mut parent = parents[member as usize];
    loop {
        let above = parents[parent as usize];
        if above == parent {
            return parent;
        }
        parents[member as usize] = above;
        member = above;
        parent = parents[above as usize];
    }
}
