//! Stage matrices in the simulator, against the proved speeds.

use crate::*;
use approx::assert_relative_eq;
use lindet::{Fate, Quantity, Settings, Simulation};

const TWO: &str = "stage-structured stays=0.2,0;0.4,0.5 moves=0,4;0,0 kernel=gaussian(1) crowding=1/(1+n)";

fn simulated(words: &str, settings: Settings) -> Simulation {
    lindet::simulate(&problem(words), &settings).unwrap_or_else(|error| panic!("{words}: {error}"))
}

#[track_caller]
fn moves_at_its_linear_speed(words: &str) -> Simulation {
    let linear = certified(words).value(Quantity::LinearSpeed).unwrap().to_f64().0;
    let simulation = simulated(words, Settings::default());
    let speed = simulation.speed.unwrap_or_else(|| panic!("{words}: {} {:?}", simulation.fate, simulation.reason));
    assert!((speed.value - linear).abs() <= speed.error.min(0.005 * linear), "{words}: {speed:?}, not {linear}");
    simulation
}

fn matrix(size: usize, entry: impl Fn(usize, usize) -> f64) -> String {
    let row = |i: usize| (0..size).map(|j| entry(i, j).to_string()).collect::<Vec<_>>().join(",");
    (0..size).map(row).collect::<Vec<_>>().join(";")
}

#[test]
fn stages_keep_their_names_and_units() {
    let simulation = moves_at_its_linear_speed(&with(TWO, "crowding=1/(1+n/1e20) stages=young,old"));
    assert_eq!(simulation.species, ["young", "old"]);
    assert_relative_eq!(&simulation.behind.unwrap()[..], &[3.75e20, 3e20][..], max_relative = 1e-6);
    assert_relative_eq!(simulation.growth_rate, (0.35 + 1.6225_f64.sqrt()).ln(), max_relative = 1e-9);
}

#[test]
fn seeded_life_cycles_move_at_the_proved_speed() {
    let (turn, shares) = (std::cell::Cell::new(0), proptest::collection::vec(log_uniform(0.3, 0.9), 12));
    let tally = for_all(4, shares, |shares| {
        let turn = turn.replace(turn.get() + 1) % 4;
        let (size, kernel) = [(3, "laplace(2)"), (4, "uniform(3)"), (9, "gaussian(0.1)"), (2, "lattice(0.5,1)")][turn];
        let stays = matrix(size, |i, j| if i == j { 0.1 } else { f64::from(i == j + 1) * shares[j] });
        let moves = matrix(size, |i, j| f64::from(i < 2 && j > i) * 12.0 * shares[(3 * i + j) % 12]);
        moves_at_its_linear_speed(&with(TWO, &format!("stays={stays} moves={moves} kernel={kernel}")));
        "agrees"
    });
    tally.at_least(&[("agrees", 4)]);
}

#[test]
fn proportional_rows_or_columns_disperse_as_one() {
    let full = |i: usize, j: usize| [[1.0, 2.0, 0.5], [2.0, 4.0, 1.0], [0.5, 0.1, 0.0]][i][j];
    for moves in [matrix(3, full), matrix(3, |i, j| full(j, i)), matrix(3, |i, j| f64::from(j == 2) * full(i, 0))] {
        moves_at_its_linear_speed(&with(TWO, &format!("stays=0,0,0;0.5,0,0;0,0.9,0.3 moves={moves}")));
    }
}

#[test]
fn stages_may_take_turns() {
    let words = with(TWO, "stays=0,0,0;0.01,0,0;0,0.5,0 moves=0,0,400;0,0,0;0,0,0 kernel=laplace(1)");
    assert_relative_eq!(moves_at_its_linear_speed(&words).growth_rate, 2_f64.ln() / 3.0, max_relative = 1e-9);
    // A generation doubles, so with the Laplace kernel the critical length is π/2.
    for (length, fate) in [(1.5, Fate::DiesOut), (1.65, Fate::Persists)] {
        assert_eq!(simulated(&words, Settings::default().habitat(length)).fate, fate);
    }
}

#[test]
fn the_front_is_that_of_the_class_that_grows() {
    // The first stage only leads into the class, the fourth follows it, and the fifth piles up.
    let stays = "stays=0.9,0,0,0,0;0.1,0.2,0,0,0;0,0.4,0.5,0,0;0,0,0.25,0.5,0;0,0,0,0.5,1";
    let moves = matrix(5, |i, j| 4.0 * f64::from((i, j) == (1, 2)));
    let simulation = moves_at_its_linear_speed(&with(TWO, &format!("{stays} moves={moves} stages=a,b,c,d,dead")));
    assert_eq!(simulation.species, ["a", "b", "c", "d"]);
    assert_relative_eq!(&simulation.behind.unwrap()[..], &[0.0, 3.75, 3.0, 1.5][..], max_relative = 1e-6);

    let rivals = simulated(&with(TWO, "stays=0,0;0.1,0 moves=2,0;0,3"), Settings::default().effort(0.01));
    assert!(rivals.speed.is_none() && rivals.reason.unwrap().contains("Several classes"));
}

#[test]
fn pushed_and_bistable_fronts_move_at_their_proved_speeds() {
    let words = |fecundity: f64| with(TWO, &format!("moves=0,{fecundity};0,0 crowding=(1+8*n)/(1+n^2)"));
    for (fecundity, quantity) in [(1.2, Quantity::Speed), (0.7, Quantity::FrontSpeed)] {
        let (lo, hi) = certified(&words(fecundity)).value(quantity).unwrap().to_f64();
        let simulation = simulated(&words(fecundity), Settings::default());
        let speed = simulation.speed.unwrap();
        assert!((lo - speed.error..hi + speed.error).contains(&speed.value) && speed.error < 0.01 * lo, "{speed:?}");
        assert_eq!(simulation.fills_half_line, quantity == Quantity::FrontSpeed);
    }
    assert_eq!(simulated(&words(0.7), Settings::default().release(1e-3)).fate, Fate::DiesOut);
    assert_eq!(simulated(&words(0.23), Settings::default()).fate, Fate::Retreats);
}

#[test]
fn a_cycle_is_no_state_behind_and_a_fat_tail_accelerates() {
    assert_eq!(moves_at_its_linear_speed(&with(TWO, "stays=0 moves=10 crowding=exp(-n)")).behind, None);
    assert_eq!(simulated(&with(TWO, "kernel=cauchy(1)"), Settings::default()).fate, Fate::Accelerates);
    assert_eq!(simulated(&with(TWO, "moves=0,0.5;0,0"), Settings::default()).fate, Fate::DiesOut);
}

#[test]
fn a_model_without_a_front_is_refused() {
    let refusal = |words: &str| lindet::simulate(&problem(words), &Settings::default()).unwrap_err();
    let linear = refusal(&TWO.replace(" crowding=1/(1+n)", ""));
    assert!(linear.key() == Some("crowding") && linear.to_string().contains("add one like"));
    for (change, key) in [
        ("crowding=1", "crowding"),
        ("crowding=(1+0.9*n)/(1+n)", "crowding"),
        ("moves=0,0;1,0", "moves"),
        ("stays=0.2,0;0.4,1", "stays"),
        ("moves=0,3..4;0,0", "moves_1_2"),
    ] {
        assert_eq!(refusal(&with(TWO, change)).key(), Some(key), "{change}");
    }
}
