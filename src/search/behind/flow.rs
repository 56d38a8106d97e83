//! Follows a well-mixed system to an equilibrium, by implicit steps short enough not to jump over one.

use crate::checker::budget;
use crate::search::rows::Rows;

/// Rates of change of displacements from the state ahead.
pub(in crate::search) trait Rates {
    fn count(&self) -> usize;

    /// One component's, with its gradient.
    fn rate(&self, component: usize, state: &[f64], gradient: &mut [f64]) -> f64;

    /// The steps that it takes to evaluate them all.
    fn cost(&self) -> u64;

    fn with_jacobian(&self, state: &[f64]) -> (Vec<f64>, Rows<f64>) {
        let mut jacobian = Rows::from_fn(self.count(), self.count(), |_, _| 0.0);
        ((0..self.count()).map(|i| self.rate(i, state, &mut jacobian[i])).collect(), jacobian)
    }
}

pub(in crate::search) struct Flow<'a, R> {
    rates: &'a R,
    class: &'a [usize],
    /// Each component's farthest displacement on the last path, with its sign.
    pub farthest: Vec<f64>,
}

impl<'a, R: Rates> Flow<'a, R> {
    pub fn new(rates: &'a R, class: &'a [usize]) -> Self {
        Self { rates, class, farthest: vec![0.0; rates.count()] }
    }

    fn release(&self, level: f64) -> Vec<f64> {
        (0..self.rates.count()).map(|i| if self.class.contains(&i) { level } else { 0.0 }).collect()
    }

    /// Where a small release ends, while only some of the components move.
    pub fn after_small_release(&mut self, moves: impl Fn(usize) -> bool) -> Option<Vec<f64>> {
        self.follow(self.release(1e-30), moves, 1e-40)
    }

    /// Where the least release ends that does not die out.
    pub fn after_establishment(&mut self) -> Option<Vec<f64>> {
        let (class, mut state, mut saturated) = (self.class, self.release(0.0), None);
        // Just below round numbers, which are often unstable equilibria or the ends of a formula's domain.
        for level in (-24..40).map(|power| 0.999 * 2_f64.powi(power)) {
            class.iter().for_each(|i| state[*i] = level);
            if class.len() < state.len() {
                let Some(adjusted) = self.follow(state.clone(), |i| !class.contains(&i), 0.0) else { break };
                let is_same = adjusted.iter().zip(&state).all(|(now, then)| (now - then).abs() <= 0.01 * now.abs());
                let has_moved = (0..state.len()).any(|i| !class.contains(&i) && adjusted[i] != 0.0);
                saturated = saturated.or_else(|| (is_same && has_moved).then(|| (adjusted.clone(), level)));
                state = adjusted;
            }
            if let Some(end) = self.follow(state.clone(), |_| true, 0.3 * level) {
                return Some(end);
            }
        }
        // It may take many times the invader's own capacity to overcome a resident, which then cannot return.
        let (state, level) = saturated?;
        self.follow(state, |_| true, 1e-6 * level).filter(|end| self.rates.with_jacobian(end).1.is_stable(|_| 0.0))
    }

    /// Where a rough state ends. The components that it leaves out first adjust to the others.
    pub fn after_hint(&mut self, hints: &[Option<f64>]) -> Option<Vec<f64>> {
        let given = self.class.iter().filter_map(|i| hints[*i]).fold(1e-30, f64::max);
        let start =
            self.release(given).iter().zip(hints).map(|(otherwise, hint)| 0.999 * hint.unwrap_or(*otherwise)).collect();
        let adjusted = self.follow(start, |i| hints[i].is_none(), 0.0)?;
        self.follow(adjusted, |_| true, 1e-9 * given)
    }

    /// `None` if the path does not settle, or the whole class falls below `extinct`.
    pub fn follow(&mut self, mut state: Vec<f64>, moves: impl Fn(usize) -> bool, extinct: f64) -> Option<Vec<f64>> {
        let (count, moving) = (state.len(), (0..state.len()).filter(|i| moves(*i)).collect::<Vec<_>>());
        self.farthest.clone_from(&state);
        if moving.is_empty() {
            return Some(state);
        }
        let (mut rates, mut jacobian) = self.rates.with_jacobian(&state);
        let fastest =
            |jacobian: &Rows<f64>| moving.iter().fold(1e-200, |most: f64, i| most.max(jacobian[*i][*i].abs()));
        let mut step = 0.5 / fastest(&jacobian);
        for _ in 0..3000 {
            if !budget::affords(300 + 2 * self.rates.cost() + (count * count * (count + 20)) as u64) {
                return None;
            } else if moving.iter().all(|i| rates[*i] == 0.0) {
                return Some(state);
            }
            let (among, size) = (jacobian.among(&moving), moving.len());
            // A longer step would turn growth into decline.
            if !among.is_stable(|_| -1.0 / step) {
                step /= 3.0;
                continue;
            }
            let entry =
                |i: usize, j: usize| if j == size { rates[moving[i]] } else { f64::from(i == j) / step - among[i][j] };
            let mut system = Rows::from_fn(size, size + 1, entry);
            system.solve();
            let mut next = state.clone();
            moving.iter().enumerate().for_each(|(row, i)| next[*i] += system[row][size]);
            let (next_rates, next_jacobian) = self.rates.with_jacobian(&next);

            // The error is what the linearisation missed. Once there is any, the class may change only a little at a time.
            let (mut error, mut growth, mut change) = (0.0_f64, 0.0_f64, 0.0_f64);
            for &i in &moving {
                let (shift, is_in_class) = (next[i] - state[i], self.class.contains(&i));
                let scale = state[i].abs().max(next[i].abs()) + 1e-6 * self.farthest[i].abs() + 1e-300;
                let missed = (next_rates[i] - shift / step).abs() / (1.0 / step + jacobian[i][i].abs()) / scale;
                error = if missed.is_finite() { error.max(missed) } else { f64::MAX };
                growth = growth.max(if is_in_class { shift.abs() / scale } else { 0.0 });
                change = change.max(shift.abs() / scale);
            }
            let strain = (error / 0.02).sqrt().max(growth / if error < 1e-5 { 0.9 } else { 0.2 });
            if strain > 1.0 {
                step /= 2.0 * strain.min(1e20);
                continue;
            }
            (state, rates, jacobian) = (next, next_rates, next_jacobian);
            for (farthest, own) in self.farthest.iter_mut().zip(&state) {
                *farthest = if own.abs() > farthest.abs() { *own } else { *farthest };
            }
            let longest = 1e12 / fastest(&jacobian);
            if self.class.iter().all(|i| state[*i] < extinct) || state.iter().any(|own| own.abs() > 1e60) {
                return None;
            } else if change < 1e-11 && step >= 1e-4 * longest {
                return Some(state);
            }
            step = (step * (0.8 / strain).clamp(1.0, 30.0)).min(longest);
        }
        None
    }
}
