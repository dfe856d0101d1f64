use std::collections::{HashMap, VecDeque};

/// Texts are compared by the runs of this many bytes that they share.
const RUN: usize = 6;
/// A run in more texts than this is always within gzip's reach anyway.
const COMMON: usize = 1000;
const WINDOW_BYTES: usize = 24_000;

/// Greedy: the next text is the one with the largest share of its runs in those just placed.
pub fn by_similarity(texts: &[&[u8]]) -> Vec<usize> {
    let mut ids = HashMap::new();
    let mut holders: Vec<Vec<usize>> = Vec::new();
    let mut runs_of = vec![Vec::new(); texts.len()];
    for (index, run) in
        texts.iter().enumerate().flat_map(|(index, text)| text.windows(RUN).map(move |run| (index, run)))
    {
        let id = *ids.entry(run).or_insert(holders.len());
        holders.resize_with(holders.len().max(id + 1), Vec::new);
        if holders[id].last() != Some(&index) {
            holders[id].push(index);
            runs_of[index].push(id);
        }
    }

    // A rare run counts for more, since few other neighbours could supply it; one that nothing shares, for nothing.
    let weights: Vec<i64> = holders
        .iter()
        .map(|holders| if holders.len() > 1 { 1_000_000 / holders.len() as i64 } else { 0 }.isqrt())
        .collect();
    let totals: Vec<i64> =
        runs_of.iter().map(|runs| runs.iter().map(|run| weights[*run]).sum::<i64>() + 2000).collect();
    let (mut shared, mut in_window) = (vec![0_i64; texts.len()], vec![0_i64; holders.len()]);
    let mut slide = |shared: &mut [i64], text: usize, change: i64| {
        for &run in runs_of[text].iter().filter(|run| holders[**run].len() < COMMON) {
            let was_in = in_window[run] > 0;
            in_window[run] += change;
            if was_in != (in_window[run] > 0) {
                holders[run].iter().for_each(|holder| shared[*holder] += change * weights[run]);
            }
        }
    };
    let (mut left, mut order): (Vec<usize>, _) = ((0..texts.len()).collect(), Vec::new());
    let (mut window, mut bytes) = (VecDeque::new(), 0);
    while let Some(best) = (0..left.len()).max_by_key(|k| 10_000 * shared[left[*k]] / totals[left[*k]]) {
        let text = left.swap_remove(best);
        order.push(text);
        window.push_back(text);
        bytes += texts[text].len();
        slide(&mut shared, text, 1);
        while bytes > WINDOW_BYTES
            && window.len() > 1
            && let Some(oldest) = window.pop_front()
        {
            bytes -= texts[oldest].len();
            slide(&mut shared, oldest, -1);
        }
    }
    order
}

#[test]
fn near_copies_end_up_side_by_side() {
    let texts =
        ["the quick brown fox", "0123456789012345", "lorem ipsum dolor", "the quick brown dog", "0123456789abcdef"]
            .map(str::as_bytes);
    let order = by_similarity(&texts);
    let position = |text| order.iter().position(|own| *own == text).unwrap();
    assert_eq!((order.len(), position(0).abs_diff(position(3)), position(1).abs_diff(position(4))), (5, 1, 1));
}
