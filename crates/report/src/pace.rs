//! How long a run has left, said only once its pace has proved steady.

/// Shorter runs need no figure.
const LEAST_SECONDS: f64 = 2.0;
/// A forecast may reach this many times as far ahead as the pace has been watched.
const LONGEST_REACH: f64 = 4.0;
/// The pace is steady if that of its first half and that of its second are within this factor.
const STEADY: f64 = 1.3;
/// With fewer, agreement could be chance.
const FEWEST_OBSERVATIONS: usize = 6;

/// Seconds since the start, and the share of the work that was done by then.
#[derive(Default)]
pub struct Pace(Vec<(f64, f64)>);

impl Pace {
    pub fn observe(&mut self, seconds: f64, done: f64) {
        if self.0.last().is_none_or(|last| done > last.1) {
            self.0.push((seconds, done));
        }
    }

    fn seconds_left(&self, now: f64) -> Option<f64> {
        let (first, last) = (*self.0.first()?, *self.0.last()?);
        let watched = now - first.0;
        let middle = *self.0.iter().find(|own| own.0 >= first.0 + watched / 2.0)?;
        let (early, late) = ((middle.1 - first.1) / (middle.0 - first.0), (last.1 - middle.1) / (now - middle.0));
        let left = (1.0 - last.1) * watched / (last.1 - first.1);
        let is_steady = early <= STEADY * late && late <= STEADY * early && self.0.len() >= FEWEST_OBSERVATIONS;
        (is_steady && watched >= LEAST_SECONDS && left <= LONGEST_REACH * watched).then_some(left)
    }

    /// The time left if that can be trusted, and otherwise the time so far.
    pub fn text(&self, now: f64) -> String {
        let span = |seconds: f64| match seconds {
            ..90.0 => format!("{} s", seconds.round().max(1.0)),
            _ => format!("{} min", (seconds / 60.0).round()),
        };
        match self.seconds_left(now) {
            Some(left) => format!("about {} left", span(left)),
            None if now >= LEAST_SECONDS => format!("{} so far", span(now)),
            None => String::new(),
        }
    }
}

#[test]
fn a_time_left_is_given_only_at_a_steady_pace() {
    let after = |seconds: u32, done: fn(f64) -> f64| {
        let mut pace = Pace::default();
        (0..=4 * seconds).map(|tick| f64::from(tick) / 4.0).for_each(|time| pace.observe(time, done(time)));
        pace.text(seconds.into())
    };
    assert_eq!(after(1, |time| time / 20.0), "");
    assert_eq!(after(3, |time| time / 20.0), "3 s so far");
    assert_eq!(after(8, |time| time / 20.0), "about 12 s left");
    assert_eq!(after(60, |time| time / 240.0), "about 3 min left");
    // Quick at first and ever slower, as a solver is; and stuck.
    assert_eq!(after(8, |time| time / (time + 2.0)), "8 s so far");
    assert_eq!(after(8, |time| time.min(3.0) / 5.0), "8 s so far");
}
