//! A progress bar on standard error, for terminals only, and only once the work has taken a while.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::time::Duration;

const STEPS: f64 = 1000.0;
const PATIENCE: Duration = Duration::from_millis(300);

pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(doing: &'static str) -> Self {
        let style = ProgressStyle::with_template("{msg} {bar:40} {percent:>3}%  {elapsed}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(
            ProgressBar::with_draw_target(Some(STEPS as u64), ProgressDrawTarget::stderr_with_hz(8))
                .with_style(style)
                .with_message(doing),
        )
    }

    /// A count of things done. It is hidden unless `is_wanted`.
    pub fn counting(things: &'static str, is_wanted: bool) -> Self {
        let style = ProgressStyle::with_template("{human_pos} {prefix}  {msg}  {elapsed}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let target = if is_wanted { ProgressDrawTarget::stderr_with_hz(8) } else { ProgressDrawTarget::hidden() };
        Self(ProgressBar::with_draw_target(None, target).with_style(style).with_prefix(things))
    }

    /// Shows the count, and the share done if that is known.
    pub fn count(&self, done: usize, share: Option<f64>) {
        if self.0.elapsed() > PATIENCE {
            self.0.set_position(done as u64);
            self.0.set_message(share.map_or(String::new(), |share| format!("{:.0}%", 100.0 * share.min(1.0))));
        }
    }

    /// A callback that takes the share done.
    pub fn callback(&self) -> impl Fn(f64) + Send + Sync + use<> {
        let bar = self.0.clone();
        move |share| {
            if bar.elapsed() > PATIENCE {
                bar.set_position((share * STEPS) as u64);
            }
        }
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
