//! Gives each shape a rank, so that linked shapes differ in rank and most links point to a higher one.

use super::model::Span;

pub fn ranks(count: usize, spans: &[Span]) -> Vec<usize> {
    let order = reverse_postorder(count, spans);
    let mut position = vec![0; count];
    for (index, &shape) in order.iter().enumerate() {
        position[shape] = index;
    }
    // The links that point backwards in this order are those that close a cycle. They count as turned round.
    let mut later = vec![Vec::new(); count];
    let mut earlier = vec![0; count];
    for &Span { from, to, .. } in spans {
        let (first, second) = if position[from] < position[to] { (from, to) } else { (to, from) };
        later[first].push(second);
        earlier[second] += 1;
    }
    let mut ranks = vec![0; count];
    for &shape in &order {
        for &next in &later[shape] {
            ranks[next] = usize::max(ranks[next], ranks[shape] + 1);
        }
    }
    // Each shape is now as early as it can be. Move it on where that shortens more links than it lengthens.
    for &shape in order.iter().rev() {
        if let Some(limit) = later[shape].iter().map(|&next| ranks[next]).min()
            && later[shape].len() > earlier[shape]
        {
            ranks[shape] = limit - 1;
        }
    }
    ranks
}

/// A depth-first search that begins at the shapes which no link enters.
fn reverse_postorder(count: usize, spans: &[Span]) -> Vec<usize> {
    let mut successors = vec![Vec::new(); count];
    let mut entered = vec![false; count];
    for span in spans.iter().rev() {
        successors[span.from].push(span.to);
        entered[span.to] = true;
    }
    let mut seen = vec![false; count];
    let mut order = Vec::with_capacity(count);
    let mut path = Vec::new();
    for root in (0..count).filter(|&shape| !entered[shape]).chain(0..count) {
        if !std::mem::replace(&mut seen[root], true) {
            path.push(root);
        }
        while let Some(&shape) = path.last() {
            match successors[shape].pop() {
                Some(next) if !std::mem::replace(&mut seen[next], true) => path.push(next),
                Some(_) => {}
                None => order.extend(path.pop()),
            }
        }
    }
    order.reverse();
    order
}
