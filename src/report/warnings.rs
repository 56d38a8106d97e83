//! What is allowed in a problem, but is often not what was meant.

use crate::checker::dispersal::KernelForm;
use crate::checker::problem::Problem;
use crate::checker::stages::End;
use crate::checker::text::quoted;

/// A column that was rounded for print may exceed 1 by this much.
const ROUNDING: f64 = 1e-9;

impl Problem {
    /// A sentence for each thing that is allowed, but often a slip. A [`Report`](crate::Report) prints them.
    ///
    /// ```
    /// # use lindet::*;
    /// let problem: Problem = "stage-structured stays=0 moves=2 kernel=sample(1,2)".parse()?;
    /// assert!(problem.warnings()[0].contains("along a line"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn warnings(&self) -> Vec<String> {
        let on_line = self.kernels().iter().any(KernelForm::is_sample_on_line);
        let on_line = on_line.then(|| {
            "sample(…) took the distances along a line; if they are in the plane, write radial(sample(…)).".into()
        });
        self.overfull_column().into_iter().chain(on_line).collect()
    }

    fn overfull_column(&self) -> Option<String> {
        let life_cycle = self.life_cycle();
        let mut sums = vec![0.0; life_cycle.names.len()];
        for link in life_cycle.links.iter().flatten() {
            sums[link.from] += link.stays.at(self.spans(), End::Low).to_f64();
        }
        let mut overfull = sums.iter().enumerate().filter(|entry| *entry.1 > 1.0 + ROUNDING);
        let (column, sum) = overfull.next()?;
        let others = match overfull.count() {
            0 => String::new(),
            count => format!(", and {count} more also exceed 1"),
        };
        Some(format!(
            "column {} of `stays` ({}) sums to about {}{others}. Unless a stage multiplies in place, that is more than survive: is the matrix transposed? Entry (i, j) leads from stage j to stage i.",
            column + 1,
            quoted(&life_cycle.names[column]),
            format!("{sum:.9e}").parse().unwrap_or(*sum)
        ))
    }
}
