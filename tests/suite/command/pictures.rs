use super::*;
use crate::FIGURE_2;

#[test]
fn simulate_prints_the_proof_beside_the_measurement_and_saves_its_data() {
    let folder = Folder::new();
    let result = folder.run(&format!("simulate {FIGURE_2} --plot f.svg --csv f.csv"));
    assert!(
        result.out.starts_with("The front spreads at speed 1.15")
            && result.out.contains("proved speed        1.154700…")
            && result.err.is_empty(),
        "{}",
        result.out
    );
    assert!(folder.read("f.svg").contains("linear prediction") && folder.read("f.svg").trim_end().ends_with("</svg>"));
    let table = folder.read("f.csv");
    assert!(
        table.starts_with("kind,time,place,invader,resident\nfront,")
            && table.lines().all(|line| line.split(',').count() == 5)
    );
    let json: serde_json::Value = serde_json::from_str(&run(&format!("simulate {FIGURE_2} --json")).out).unwrap();
    assert!((json["measured_speed"].as_f64().unwrap() - 1.1547).abs() < json["error_estimate"].as_f64().unwrap());
    assert_eq!(folder.run(&format!("simulate {FIGURE_2} --plot missing/f.svg")).status, 2);
}
