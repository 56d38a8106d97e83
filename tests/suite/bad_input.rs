use crate::*;

#[test]
fn errors_name_the_key_and_the_fix() {
    let two_stage = "sedentary D=1 mu=0 gamma1=1 gamma2=1";
    for (words, key, hint) in [
        (with(FIGURE_2, "d1=0"), "d1", "make it positive"),
        (with(FIGURE_2, "d2=-1e-99"), "d2", "0 or more"),
        (with(FIGURE_2, "r1=1/0"), "r1", "denominator"),
        (with(FIGURE_2, "a1=nan"), "a1", "not a number"),
        (with(FIGURE_2, "a2=1e10001"), "a2", "exponent"),
        (with(FIGURE_2, "a2="), "a2", "empty"),
        (with(FIGURE_2, "a3=1"), "a3", "d1 d2 r1 r2 a1 a2"),
        (format!("{FIGURE_2} a1=1"), "a1", "twice"),
        (FIGURE_2.replace(" a2=4/3", ""), "a2", "add it"),
        (FIGURE_2.replace("volterra", "voltera"), "model", "did you mean `lotka-volterra`"),
        (format!("{two_stage} gama1=1"), "gama1", "did you mean `gamma1`"),
        ("lotka-volterra d1=1 r1=1 a2=1".into(), "d2", "so are `r2`, `a1`; add them, like d2=1 r2=1 a1=2/3"),
        ("quiescent D=1 gamma2=1".into(), "gamma1", "so is `f`"),
        (with(&lindet::Model::BevertonHolt.example().to_string(), "k2=gausian(1)"), "k2", "did you mean gaussian(s)"),
        (with(&lindet::Model::BevertonHolt.example().to_string(), "k1=normal(1)"), "k1", "did you mean gaussian(s)"),
        (format!("{two_stage} f=w*(1-w)*ln(w-2)"), "f", "the part `ln(w-2)`"),
        (format!("{two_stage} f=w*(1-w^-1.5)"), "f", "the part `w^-1.5`"),
        (format!("{two_stage} f=w*(1-w)*(1+1/4..4*w)"), "f", "(1/4..4)"),
        (format!("{two_stage} f=w*(-0.1..0.1+w)*(1-w)"), "f", "(-0.1..0.1)"),
        (two_stage.into(), "f", "or give `r`"),
        (with(&lindet::Model::Patchy.example().to_string(), "G2=1.01"), "G2", "at most 1"),
        (with(&lindet::Model::Patchy.example().to_string(), "g2=0"), "g2", "above 0"),
        (with(&lindet::Model::TwoSex.example().to_string(), "tau=1"), "tau", "below 1"),
        (with(&lindet::Model::AlleeLotkaVolterra.example().to_string(), "alpha=1"), "alpha", "below 1"),
        (with(&lindet::Model::AlleeBevertonHolt.example().to_string(), "rho2=1"), "rho2", "above 1"),
        (format!("{two_stage} r=1 f=w"), "f", "keep one"),
        (format!("{two_stage} f=1-w"), "f", "vanish"),
        (format!("{two_stage} f=w*ln(1/w)"), "f", "defined"),
        (format!("{two_stage} f=u*(1-u)"), "f", "`w`"),
    ] {
        let error = words.parse::<Problem>().unwrap_err();
        assert!(error.key() == Some(key) && error.to_string().contains(hint), "{words}: {error}");
    }
}

const FILE: &str = "model = 'lotka-volterra'\n\nd1 = 1\nd2 = 1\nr1 = 1\nr2 = 1\na1 = 0.5\n";

#[test]
fn errors_in_a_file_name_the_line() {
    for (last, hint) in [
        ("a2 = -1", "domain"),
        ("a1 = 1", "twice"),
        ("b = 1", "not a key"),
        ("a2 = [1]", "array"),
        ("a2 = true", "decimal"),
        ("a2 = \"1", "read"),
        ("a2", "read"),
    ] {
        let error = Problem::from_toml(&format!("{FILE}{last}\n")).unwrap_err();
        assert!(
            error.line() == Some(8) && error.to_string().starts_with("line 8: `") && error.to_string().contains(hint),
            "{last}: {error}"
        );
    }
}

#[test]
fn numbers_in_a_file_are_read_from_their_text() {
    for (typed, kept) in [
        ("9.400000000000000000000001", None),
        ("1e-400", None),
        ("1e400", None),
        ("4/3 # bare", Some("4/3")),
        ("1_000", Some("1000")),
        ("123456789012345678901234567890", None),
    ] {
        let problem = Problem::from_toml(&format!("{FILE}a2 = {typed}")).unwrap();
        assert_eq!(problem.parameters().last(), Some(("a2", kept.unwrap_or(typed))));
    }
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    for words in [
        with(FIGURE_2, "a1=\x1b[2J"),
        with(FIGURE_2, "\x1b[2J=1"),
        "\x1b[2J".into(),
        "quiescent D=1 gamma1=1 gamma2=1 f=v\x1b".into(),
    ] {
        assert!(!words.parse::<Problem>().unwrap_err().to_string().contains('\x1b'));
    }
}
