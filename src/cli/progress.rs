//! A progress bar on standard error, for terminals only, and only once the work has taken a while.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::time::Duration;

const STEPS: f64 = 1000.0;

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

    /// A callback that takes the share done.
    pub fn callback(&self) -> impl Fn(f64) + Send + Sync + use<> {
        let bar = self.0.clone();
        move |share| {
            if bar.elapsed() > Duration::from_millis(300) {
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
