use super::{List, ListScope, store};
use proptest::prelude::*;
use std::vec::Vec;

proptest! {
    /// Each step changes a copy of any earlier list, so versions are shared, overwritten and read again.
    #[test]
    fn no_change_to_a_list_reaches_its_copies(steps in prop::collection::vec((0..4_u8, any::<usize>(), any::<usize>()), 0..80)) {
        let _scope = ListScope::enter();
        let mut all = std::vec![(List::<usize>::EMPTY, Vec::new())];
        for (value, (kind, which, index)) in steps.into_iter().enumerate() {
            let (mut list, mut expected) = all[all.len() - 1 - which % all.len().min(4)].clone();
            let index = index % expected.len().max(1);
            match kind {
                0 if !expected.is_empty() => (list.__psi_edit(index)[index], expected[index]) = (value, value),
                1 => {
                    list = list.truncated(index);
                    expected.truncate(index);
                }
                _ => {
                    list.push(value);
                    expected.push(value);
                }
            }
            all.push((list, expected));
        }
        for (list, expected) in all {
            prop_assert_eq!(&*list.__psi_open(), &expected[..]);
        }
    }
}

#[test]
fn a_scope_frees_only_its_own_lists() {
    let outer = ListScope::enter();
    let kept = List::of([1, 2]);
    let inner = ListScope::enter();
    List::of([3.0]).__psi_edit(0)[0] = 4.0;
    drop(inner);
    assert_eq!((store::count(), &*kept.__psi_open()), (1, &[1, 2][..]));
    drop(outer);
    assert_eq!(store::count(), 0);
}
