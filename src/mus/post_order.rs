//! Depth-first post-order of an acyclic graph, without recursion.

enum Visit<N> {
    Enter(N),
    Leave(N),
}

/// The nodes below `roots`, each once and after its premises. `is_new` must mark a node as seen, and say whether it
/// was unseen. In this order a sub-proof reads as one passage, just before the step that needs it.
pub(crate) fn post_order<'a, N: Copy + 'a>(
    roots: &[N],
    premises: impl Fn(N) -> &'a [N],
    mut is_new: impl FnMut(N) -> bool,
) -> Vec<N> {
    let mut order = Vec::new();
    let mut stack: Vec<_> = roots.iter().rev().copied().map(Visit::Enter).collect();
    while let Some(visit) = stack.pop() {
        match visit {
            Visit::Enter(node) if is_new(node) => {
                stack.push(Visit::Leave(node));
                stack.extend(premises(node).iter().rev().copied().map(Visit::Enter));
            }
            Visit::Enter(_) => {}
            Visit::Leave(node) => order.push(node),
        }
    }
    order
}
