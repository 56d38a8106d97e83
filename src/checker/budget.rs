//! The one budget that bounds the work of a call.
//!
//! Work is counted in steps, each about a nanosecond on a current processor, and never by a clock: a report is the same on
//! every machine. Whatever can take long calls [`spend`], and gives up once [`is_spent`]. Giving up is always sound, because it
//! yields an undefined number or an undecided comparison, and these prove nothing.
//!
//! The count is kept beside the call stack rather than in an argument, as every arithmetic operation draws on it.

use super::number::has_default_rounding;
use std::cell::{Cell, RefCell};
use std::fmt;
use std::sync::{Arc, OnceLock};

/// An amount of work.
pub(crate) type Steps = u64;

/// About a second's work.
pub(crate) const SECOND: Steps = 1_000_000_000;

/// Jobs are handed out this many at a time.
const WAVE: usize = 64;

/// An allowance is paid out this much at a time. Between two instalments the caller may stop the work.
const INSTALMENT: Steps = SECOND / 1000;

thread_local! {
    /// What is left of the current instalment. It is 0 only if the reserve is too. Outside a call there is no bound.
    static AT_HAND: Cell<Steps> = const { Cell::new(Steps::MAX) };
    /// The rest of the allowance.
    static RESERVE: Cell<Steps> = const { Cell::new(0) };
    static STOP: RefCell<Stop> = const { RefCell::new(Stop::NEVER) };
}

/// Tells whether the caller wants the work given up. It is not trusted: all that it can do is empty the budget.
#[derive(Clone, Default)]
pub(crate) struct Stop(Option<Arc<dyn Fn() -> bool + Send + Sync>>);

impl Stop {
    const NEVER: Self = Self(None);

    pub fn when(is_wanted: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(is_wanted)))
    }

    #[inline]
    pub fn is_wanted(&self) -> bool {
        self.0.as_ref().is_some_and(|is_wanted| is_wanted())
    }

    fn current() -> Self {
        STOP.with_borrow(Self::clone)
    }
}

impl fmt::Debug for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0.is_some() { "Stop(callback)" } else { "Stop(never)" })
    }
}

#[inline]
pub(crate) fn left() -> Steps {
    AT_HAND.get() + RESERVE.get()
}

#[inline]
fn set_left(steps: Steps) {
    AT_HAND.set(steps.min(INSTALMENT));
    RESERVE.set(steps.saturating_sub(INSTALMENT));
}

#[inline]
pub(crate) fn spend(steps: Steps) {
    let at_hand = AT_HAND.get();
    if steps < at_hand { AT_HAND.set(at_hand - steps) } else { spend_from_reserve(steps) }
}

#[cold]
fn spend_from_reserve(steps: Steps) {
    let rest = left().saturating_sub(steps);
    set_left(if rest == 0 || Stop::current().is_wanted() { 0 } else { rest });
}

#[inline]
pub(crate) fn is_spent() -> bool {
    AT_HAND.get() == 0
}

/// Spends the steps, and tells whether the work that they pay for may go ahead.
#[inline]
#[must_use]
pub(crate) fn affords(steps: Steps) -> bool {
    spend(steps);
    !is_spent()
}

/// A result, and what it cost.
pub(crate) struct Metered<T> {
    pub result: T,
    pub spent: Steps,
    /// Whether the allowance ran out, so that the result may be weaker than it could be.
    pub ran_out: bool,
}

/// Does the work on an allowance of its own, at no cost to the caller's. Nothing stops it, so its result may be cached.
#[inline]
pub(crate) fn apart<T>(allowance: Steps, work: impl FnOnce() -> T) -> Metered<T> {
    until(&Stop::NEVER, allowance, work)
}

/// As [`apart`], but the allowance runs out as soon as a stop is wanted.
#[inline]
pub(crate) fn until<T>(stop: &Stop, allowance: Steps, work: impl FnOnce() -> T) -> Metered<T> {
    struct Restore(Stop);

    impl Drop for Restore {
        #[inline]
        fn drop(&mut self) {
            STOP.set(std::mem::take(&mut self.0));
        }
    }

    let _caller = Restore(STOP.replace(stop.clone()));
    metered(if stop.is_wanted() { 0 } else { allowance }, work)
}

#[inline]
fn metered<T>(allowance: Steps, work: impl FnOnce() -> T) -> Metered<T> {
    struct Restore {
        at_hand: Steps,
        reserve: Steps,
    }

    impl Drop for Restore {
        #[inline]
        fn drop(&mut self) {
            AT_HAND.set(self.at_hand);
            RESERVE.set(self.reserve);
        }
    }

    let _caller = Restore { at_hand: AT_HAND.get(), reserve: RESERVE.get() };
    set_left(allowance);
    let result = work();
    Metered { result, spent: allowance - left(), ran_out: is_spent() }
}

/// Does the work on a part of what is left.
#[inline]
pub(crate) fn within<T>(allowance: Steps, work: impl FnOnce() -> T) -> Metered<T> {
    let done = metered(allowance.min(left()), work);
    spend(done.spent);
    done
}

/// Does the work on at most half of what is left, so that it cannot starve what follows.
#[inline]
pub(crate) fn sparing<T>(work: impl FnOnce() -> T) -> T {
    within(left() / 2, work).result
}

/// For work of bounded size whose result is cached. Were it counted, the count would depend on who came first.
pub(crate) fn uncounted<T>(work: impl FnOnce() -> T) -> T {
    apart(Steps::MAX, work).result
}

/// Calls a job with each number below a count, in any order and on any threads. It is not trusted: it never sees a result.
pub(crate) type Workers = fn(usize, &(dyn Fn(usize) + Sync));

/// The workers that leave every job to the caller.
pub(crate) fn alone(_: usize, _: &(dyn Fn(usize) + Sync)) {}

/// Does a job for each item in turn, as far as the budget reaches: the list of results is shorter if it does not.
///
/// The jobs of a wave get equal allowances, so the results do not depend on the workers.
pub(crate) fn each<I: Sync, T: Send + Sync>(workers: Workers, items: &[I], job: impl Fn(&I) -> T + Sync) -> Vec<T> {
    let mut results = Vec::with_capacity(items.len());
    let stop = Stop::current();
    for wave in items.chunks(WAVE) {
        if stop.is_wanted() {
            set_left(0);
        }
        if is_spent() {
            break;
        }
        let allowance = left() / wave.len() as Steps;
        let slots: Vec<OnceLock<Metered<T>>> = wave.iter().map(|_| OnceLock::new()).collect();
        let fill = |place: usize| {
            slots[place].get_or_init(|| until(&stop, allowance, || job(&wave[place])));
        };
        if wave.len() > 1 {
            // Each thread has its own rounding mode, and only the caller's has been checked. Its turn comes next.
            workers(wave.len(), &|place| {
                if has_default_rounding() {
                    fill(place);
                }
            });
        }
        (0..wave.len()).for_each(fill);
        let done: Vec<_> = slots.into_iter().filter_map(OnceLock::into_inner).collect();
        done.iter().for_each(|job| spend(job.spent));
        for (item, first) in wave.iter().zip(done) {
            // A job far longer than its neighbours gets a second turn, if that is worth more than its first.
            let deserves_more = first.ran_out && left() / 4 > allowance;
            results.push(if deserves_more { sparing(|| job(item)) } else { first.result });
        }
    }
    results
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_of_the_budget_is_charged_to_the_whole_and_cannot_exceed_it() {
        let whole = apart(100, || {
            let part = within(30, || spend(1000));
            assert!(part.ran_out && part.spent == 30 && left() == 70);
            assert_eq!((within(500, left).result, sparing(left)), (70, 35));
            uncounted(|| spend(1000));
            assert!(affords(69) && !affords(1));
        });
        assert!(whole.ran_out && !is_spent());
    }

    #[test]
    fn instalments_leave_the_count_exact() {
        apart(3 * INSTALMENT + 7, || {
            assert!(affords(INSTALMENT) && left() == 2 * INSTALMENT + 7);
            assert!(affords(2 * INSTALMENT + 1) && left() == 6);
            assert!(affords(5) && !affords(1));
        });
    }

    #[test]
    fn a_stop_empties_the_budget_but_spares_what_is_cached() {
        use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
        static WANTED: AtomicBool = AtomicBool::new(false);
        until(&Stop::when(|| WANTED.load(Relaxed)), SECOND, || {
            assert!(affords(INSTALMENT));
            WANTED.store(true, Relaxed);
            assert!(uncounted(|| affords(SECOND)));
            assert!(!sparing(|| affords(INSTALMENT)) && is_spent());
        });
        assert!(apart(SECOND, || affords(INSTALMENT)).result);
    }

    #[test]
    fn jobs_do_not_depend_on_their_workers_and_stop_with_the_budget() {
        let backwards: Workers = |count, job| (0..count).rev().step_by(2).for_each(job);
        let costs: Vec<Steps> = (0..200).map(|place| if place == 7 { 2000 } else { 10 }).collect();
        let run = |workers, allowance| apart(allowance, || each(workers, &costs, |cost| affords(*cost))).result;
        assert_eq!(run(alone, 10_000), [true; 200]);
        assert_eq!(run(backwards, 10_000), [true; 200]);
        assert_eq!(run(backwards, 1280), run(alone, 1280));
        assert_eq!(run(alone, 640), [false; 64]);
    }
}
