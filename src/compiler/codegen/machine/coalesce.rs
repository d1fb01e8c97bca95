//! Gives one name to temporaries that are copies of one another, or one the update of the other.
//!
//! ```example coalesce
//! b0:       │ b0:
//!   sta t0  │   sta t0
//!   jmp b1  │   jmp b1
//! b1:       │ b1:
//!   lda t0  │   lda t0
//!   asl     │   asl
//!   sta t1  │   sta t0
//!   lda t1  │   lda t0
//!   sta t0  │   jmp b1
//!   jmp b1  │
//! ```

use petgraph::unionfind::UnionFind;

use super::interference::{Interference, Role};
use super::{Allocation, Effort, Temp};

struct Classes {
    sets: UnionFind<usize>,
    graph: Interference,
}

impl Classes {
    fn find(&self, temp: Temp) -> Temp {
        Temp(self.sets.find(temp.0))
    }

    fn interfere(&self, a: Temp, b: Temp) -> bool {
        a != b && self.graph.neighbours[a][b]
    }

    fn merge(&mut self, a: Temp, b: Temp) {
        self.sets.union(a.0, b.0);
        let root = self.find(a);
        let other = if root == a { b } else { a };
        let neighbours = self.graph.neighbours[other].clone();
        neighbours
            .iter()
            .for_each(|neighbour| self.graph.neighbours[neighbour].insert(root));
        self.graph.neighbours[root].union_with(&neighbours);
        if self.graph.roles[root] == Role::Plain {
            self.graph.roles[root] = self.graph.roles[other];
        }
    }

    fn try_merge(&mut self, a: Temp, b: Temp, pointers: bool) {
        let (a, b) = (self.find(a), self.find(b));
        if a == b || self.interfere(a, b) {
            return;
        }
        match (self.graph.roles[a], self.graph.roles[b]) {
            (Role::Plain, Role::Plain) => {}
            _ if !pointers => return,
            (Role::Plain, _) | (_, Role::Plain) => {}
            (Role::Page(one), Role::Page(two)) if one == two => {}
            (Role::Low(c), Role::Low(d)) | (Role::High(c), Role::High(d)) => {
                let (c, d) = (self.find(c), self.find(d));
                if self.interfere(c, d) {
                    return;
                }
                self.merge(c, d);
            }
            _ => return,
        }
        self.merge(a, b);
    }
}

/// At less than full effort, the halves of pointers stay as they are.
pub fn run(allocation: &mut Allocation) {
    let (code, pointers) = (&mut allocation.code, allocation.effort == Effort::Full);
    let mut classes = Classes {
        sets: UnionFind::new(code.temp_count),
        graph: Interference::of(code),
    };
    for (a, b) in std::mem::take(&mut classes.graph.affinities) {
        if a.min(b) >= code.first_free {
            classes.try_merge(a, b, pointers);
        }
    }
    let names = classes.sets.into_labeling();
    code.map_temps(|temp| Temp(names[temp.0]));
    for block in &mut code.blocks {
        super::peephole::drop_self_copies(&mut block.instructions);
    }
    code.compact();
}
