//! Which stages lead to which. A graph lists, for each stage, the stages that lead to it directly.

pub(super) fn reversed(sources: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut targets = vec![Vec::new(); sources.len()];
    for (to, row) in sources.iter().enumerate() {
        row.iter().for_each(|from| targets[*from].push(to));
    }
    targets
}

/// Marks the stages that lead to this one and are not yet marked. Each is listed after those that were found through it.
fn visit(sources: &[Vec<usize>], stage: usize, is_marked: &mut [bool], found: &mut Vec<usize>) {
    if !std::mem::replace(&mut is_marked[stage], true) {
        sources[stage].iter().for_each(|source| visit(sources, *source, is_marked, found));
        found.push(stage);
    }
}

/// The stages that lead to this one by any chain, itself included, in order.
pub(crate) fn upstream(sources: &[Vec<usize>], stage: usize) -> Vec<usize> {
    let mut found = Vec::new();
    visit(sources, stage, &mut vec![false; sources.len()], &mut found);
    found.sort_unstable();
    found
}

/// The classes of stages that all lead to each other, each in order. This is Kosaraju's method: of the stages that are left, the one
/// that the first search finished last leads to none but those of its own class.
pub(crate) fn classes(sources: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let (mut is_marked, mut finished) = (vec![false; sources.len()], Vec::new());
    (0..sources.len()).for_each(|stage| visit(sources, stage, &mut is_marked, &mut finished));
    let (targets, mut is_taken, mut all) = (reversed(sources), vec![false; sources.len()], Vec::new());
    for stage in finished.into_iter().rev() {
        let mut class = Vec::new();
        visit(&targets, stage, &mut is_taken, &mut class);
        if !class.is_empty() {
            class.sort_unstable();
            all.push(class);
        }
    }
    all
}

/// For each of `count` stages, its place among the members.
pub(super) fn places(count: usize, members: &[usize]) -> Vec<Option<usize>> {
    let mut places = vec![None; count];
    members.iter().enumerate().for_each(|(place, stage)| places[*stage] = Some(place));
    places
}
