//! The table of a report's sensitivities.

use crate::batch::output::Line;
use lindet::{Enclosure, Influences, Report};

const HEADER: &str = "key,row,column,to,from,number,sensitivity_lo,sensitivity_hi,elasticity_lo,elasticity_hi\n";

/// A line for each entry of the two matrices, counted from 1, and for each of the kernel's numbers.
pub fn table(report: &Report, sensitivity: &Influences, elasticity: &Influences) -> String {
    let (names, mut bytes): (Vec<_>, _) = (report.problem().stages().collect(), Vec::from(HEADER));
    let mut add = |labels: [&str; 6], values: [&Enclosure; 2]| {
        let mut line = Line::new(&mut bytes, false);
        labels.iter().for_each(|label| line.text(label));
        for (lo, hi) in values.map(|value| value.to_decimals(10)) {
            line.word(&lo);
            line.word(&hi);
        }
        line.end();
    };
    for (key, slopes, shares) in
        [("stays", &sensitivity.stays, &elasticity.stays), ("moves", &sensitivity.moves, &elasticity.moves)]
    {
        for (to, from) in (0..names.len()).flat_map(|to| (0..names.len()).map(move |from| (to, from))) {
            let [row, column] = [to, from].map(|place| (place + 1).to_string());
            add([key, &row, &column, names[to], names[from], ""], [&slopes[to][from], &shares[to][from]]);
        }
    }
    for (slope, share) in sensitivity.kernel.iter().zip(&elasticity.kernel) {
        add(["kernel", "", "", "", "", &slope.number], [&slope.value, &share.value]);
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
