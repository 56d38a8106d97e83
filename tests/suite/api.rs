//! Calls with numbers: typed models, conversions, operators, `serde` and kinds of error.

use crate::{FIGURE_2, certified, for_all, problem};
use lindet::model::{
    BevertonHolt, Fisher, Growth, Patchy, ReactionDiffusion, SexAndAge, Species, StageStructured, TwoSex,
};
use lindet::{
    BigRational, Bound, Enclosure, ErrorKind, Kernel, Matrix, Model, Options, Parameter, Polynomial, Problem, Rational,
    Report, RootError, Settings,
};
use proptest::prelude::*;

fn fisher(diffusion: Parameter) -> Fisher {
    Fisher { D: diffusion, growth: Growth::Logistic(1.into()) }
}

#[test]
fn each_field_reaches_its_own_key() {
    let class =
        |n: i32| SexAndAge { d: n.into(), alpha: (10 + n).into(), beta: (20 + n).into(), gamma: (30 + n).into() };
    let [adult_males, adult_females, juvenile_males, juvenile_females, young_males, young_females] =
        [1, 2, 3, 4, 5, 6].map(class);
    let (tau, lambda) = (Parameter::fraction(1, 3), 9.into());
    let model = TwoSex {
        tau,
        lambda,
        adult_males,
        adult_females,
        juvenile_males,
        juvenile_females,
        young_males,
        young_females,
    };
    let classes: String = (1..=6).map(|n| format!(" d{n}={n} alpha{n}=1{n} beta{n}=2{n} gamma{n}=3{n}")).collect();
    assert_eq!(model.to_problem().unwrap(), problem(&format!("two-sex tau=1/3 lambda=9{classes}")));

    let [l1, l2, big_d2, d1, d2, r, gamma_e, gamma_n] = [1, 2, 3, 4, 5, 6, 7, 8].map(Parameter::from);
    let model = Patchy { l1, l2, D2: big_d2, G2: (-1).into(), g2: 1.into(), d1, d2, r, gamma_e, gamma_n };
    let words = "patchy l1=1 l2=2 D2=3 G2=-1 g2=1 d1=4 d2=5 r=6 gamma_e=7 gamma_n=8";
    assert_eq!(model.to_problem().unwrap(), problem(words));
    assert_ne!(model.to_problem().unwrap(), problem(&words.replace("d2=5", "d2=3")));
}

#[test]
fn a_double_means_what_its_call_says() {
    let tally = for_all(300, any::<u64>().prop_map(f64::from_bits), |x| {
        let (Some(exact), Some(short)) = (Rational::from_f64_exact(x), Rational::from_f64_decimal(x)) else {
            assert!(!x.is_finite());
            return "none";
        };
        assert_eq!(BigRational::from(&exact), BigRational::from_float(x).unwrap());
        assert_eq!(short.to_string().parse::<f64>().unwrap(), x);
        let read =
            |own: Parameter| fisher(own).to_problem().unwrap().entries().next().unwrap().1.parse::<Rational>().unwrap();
        assert_eq!(
            [Parameter::exact(x.abs()), Parameter::decimal(x.abs())].map(read),
            [exact, short].map(|x| x.clone().max(-x))
        );
        "finite"
    });
    tally.at_least(&[("finite", 250)]);
}

#[test]
fn what_is_no_number_is_refused_by_its_key() {
    let nested = Parameter::range(1..=2, 3);
    let backwards = Parameter::range(3, 2);
    for bad in [
        Parameter::decimal(f64::NAN),
        Parameter::exact(f64::INFINITY),
        Parameter::fraction(1, 0),
        backwards,
        nested,
        0.into(),
    ] {
        let error = fisher(bad).to_problem().unwrap_err();
        assert_eq!((error.key(), error.kind()), (Some("D"), ErrorKind::InvalidValue), "{error}");
    }
    let one = || Matrix::from([[2]]);
    let study = StageStructured {
        stays: one(),
        moves: one(),
        kernel: Kernel::gaussian(1),
        crowding: None,
        stages: Some(vec!["a, b".into()]),
    };
    assert_eq!(study.to_problem().unwrap().stages().collect::<Vec<_>>(), ["a, b"]);
    for (bad, key) in [
        (StageStructured { moves: Matrix::from_rows([vec![], vec![1]]), ..study.clone() }, "moves"),
        (StageStructured { stays: Matrix::from_fn(usize::MAX, |_, _| 0), ..study.clone() }, "stays"),
        (StageStructured { kernel: Kernel::sample([0; 0]), ..study.clone() }, "kernel"),
        (StageStructured { kernel: Kernel::mixture([(0..=1, Kernel::gaussian(1))]), ..study.clone() }, "kernel"),
        (StageStructured { stages: Some(vec!["a;".into()]), ..study.clone() }, "stages"),
    ] {
        assert_eq!(bad.to_problem().unwrap_err().key(), Some(key));
    }
    let invader = Species::new("u", "u_xx + u*(1-u)");
    let system = ReactionDiffusion { invader, others: vec![], parameters: vec![("v_t".into(), 0.into())] };
    assert_eq!(system.to_problem().unwrap_err().key(), Some("v_t"));
}

#[test]
fn a_mixture_of_mixtures_multiplies_its_weights() {
    let half = || Parameter::fraction(1, 2);
    let inner = Kernel::mixture([(half(), Kernel::gaussian(1)), (half(), Kernel::uniform(2..=3))]);
    let k1 = Kernel::mixture([(half(), inner.clone()), (half(), inner.radial())]);
    assert_eq!(
        k1.to_string(),
        "0.25*gaussian(1) + 0.25*uniform(2..3) + 0.5*radial(0.5*gaussian(1) + 0.5*uniform(2..3))"
    );
    let model =
        BevertonHolt { rho1: 2.into(), rho2: 1.into(), alpha1: half(), alpha2: 1.into(), k1, k2: Kernel::gaussian(1) };
    assert!(model.to_problem().unwrap().has_ranges());
}

#[cfg(any(target_arch = "aarch64", all(target_arch = "x86_64", target_feature = "avx", target_feature = "fma")))]
#[test]
fn an_inari_interval_goes_in_and_comes_back() {
    let interval = |lo, hi| inari::Interval::try_from((lo, hi)).unwrap();
    let speed = inari::Interval::from(&fisher(interval(1.0, 4.0).into()).certify().unwrap().speed().unwrap());
    assert!(interval(2.0, 4.0).subset(speed) && speed.subset(interval(1.99, 4.01)));
    for bad in [inari::Interval::EMPTY, inari::Interval::ENTIRE] {
        assert!(fisher(bad.into()).to_problem().is_err());
    }
    let endless =
        certified("beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1 k1=cauchy(1) k2=gaussian(1)").speed().unwrap();
    assert_eq!(inari::Interval::from(&endless), interval(f64::MAX, f64::INFINITY));
}

#[test]
fn operators_agree_with_big_rationals_and_with_evaluation() {
    let number = || {
        (any::<i64>(), 1..i64::MAX, 0..63_u32).prop_map(|(n, d, shift): (i64, i64, u32)| {
            BigRational::new((n >> shift).into(), (d >> shift).max(1).into())
        })
    };
    for_all(100, [number(), number(), number()], |big| {
        let [a, b, c] = big.clone().map(|x| Rational::try_from(x).unwrap());
        let mut own = -a.clone() * &b + c.clone();
        own -= [&a, &b].into_iter().sum::<Rational>();
        own /= &c * c.clone() + Rational::ONE;
        let [x, y, z] = &big;
        assert_eq!(BigRational::from(own), (-x * y + z - (x + y)) / (z * z + BigRational::from_integer(1.into())));
        let [p, q] = [[&a, &b, &c], [&c, &a, &b]].map(|own| Polynomial::new(own.map(Clone::clone)).unwrap());
        let (at_p, at_q) = (p.evaluate(&a), q.evaluate(&a));
        assert_eq!((-(&p * &q) + &p - q).evaluate(&a), -(&at_p * &at_q) + at_p - at_q);
        "checked"
    });
    assert_eq!(Rational::try_from(BigRational::new_raw(2.into(), (-4).into())), "-0.5".parse());
    let p = Polynomial::new(["1", "-2/3", "0", "-1"].map(|x| x.parse().unwrap())).unwrap();
    assert_eq!([p.to_string(), (&p - p.clone()).to_string()], ["-x^3 - 2/3*x + 1", "0"]);
}

#[test]
fn no_root_and_too_much_work_differ() {
    let rootless = Polynomial::new([1, 0, 1].map(Into::into)).unwrap();
    assert_eq!((rootless.try_largest_root(5), rootless.try_real_roots(5)), (Err(RootError::NoRoot), Ok(vec![])));
    let huge: Polynomial = std::iter::repeat_n(&rootless, 51).product();
    assert_eq!(
        (huge.try_largest_root(5), huge.largest_root(5), huge.square_free()),
        (Err(RootError::OverBudget), None, None)
    );
}

#[test]
fn a_problem_is_written_out_whole() {
    let odd = [
        ("stays", "0.2 0\n0.4 0.5"),
        ("moves", "0 4; 0 0"),
        ("kernel", "gaussian(1)"),
        ("stages", "\"a\"\\ ''' = #; “b”\u{a0}c"),
    ];
    let long =
        format!("beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=1 k2=gaussian(1) k1=sample({}1)", "0.5,".repeat(200));
    let others = [
        Problem::new(Model::StageStructured, odd).unwrap(),
        problem(&long),
        problem("reaction-diffusion ü_t=ü_xx+α*ü*(1-ü) α=2"),
    ];
    for problem in Model::ALL.iter().map(|model| model.example()).chain(others) {
        assert_eq!(Problem::from_toml(&problem.to_toml()).unwrap(), problem);
        assert_eq!(serde_json::from_str::<Problem>(&serde_json::to_string(&problem).unwrap()).unwrap(), problem);
    }
    for (json, fault) in [
        (r#"{"model": "fisher", "D": 0.1, "r": "1"}"#, "`D` must be text"),
        (r#"{"model": "fisher", "D": "1", "D": "2", "r": "1"}"#, "twice"),
        (r#"{"D": "1", "r": "1"}"#, "`model`"),
    ] {
        assert!(serde_json::from_str::<Problem>(json).unwrap_err().to_string().contains(fault));
    }
}

#[test]
fn reading_a_report_verifies_it() {
    let options = Options::default().digits(30).unwrap().sensitivity(true);
    for problem in [problem(FIGURE_2), Model::StageStructured.example()] {
        let report = lindet::certify_with(&problem, &options);
        let json = serde_json::to_string(&[&report]).unwrap();
        assert_eq!(json, format!("[{}]", report.to_json_line()));
        let [read]: [Report; 1] = serde_json::from_str(&json).unwrap();
        assert_eq!(
            (read.digits(), read.speed().unwrap().to_decimals(30)),
            (30, report.speed().unwrap().to_decimals(30))
        );
        assert_eq!(read.elasticity().is_some(), report.elasticity().is_some());
        for forged in [
            json.replace("\"linear\"", "\"nonlinear\""),
            json.replace("\"values\":{", "\"values\":{\"speed\":{\"lo\":\"9\",\"hi\":\"9\"},"),
        ] {
            assert!(serde_json::from_str::<[Report; 1]>(&forged).unwrap_err().to_string().contains("rejected"));
        }
    }
}

#[test]
fn numbers_survive_serde_exactly() {
    let speed = certified(FIGURE_2).speed().unwrap();
    let values = (speed, Bound::NegativeInfinity, "1/3".parse::<Rational>().unwrap(), Parameter::from(1..=2));
    assert_eq!(
        serde_json::from_str::<(Enclosure, Bound, Rational, Parameter)>(&serde_json::to_string(&values).unwrap())
            .unwrap(),
        values
    );
    assert!(serde_json::from_str::<Enclosure>(r#"{"lo": "2", "hi": "1"}"#).is_err());
}

#[test]
fn errors_have_their_kind() {
    for (words, kind) in [
        ("fishes D=1", ErrorKind::UnknownModel),
        ("fisher D=1 r=1 x=1", ErrorKind::UnknownKey),
        ("reaction-diffusion u_t=u_xx+u*(1-u) x=1", ErrorKind::UnknownKey),
        ("stage-structured stays=1 moves=1", ErrorKind::MissingKey),
        ("fisher D=1 D=1 r=1", ErrorKind::RepeatedKey),
        ("fisher D=x r=1", ErrorKind::InvalidValue),
        ("fisher D", ErrorKind::Syntax),
    ] {
        assert_eq!(words.parse::<Problem>().unwrap_err().kind(), kind, "{words}");
    }
    let ranged = problem("fisher D=1..2 r=1");
    let refusals = [
        lindet::simulate(&ranged, &Settings::default()).err(),
        lindet::threshold(&ranged, "D", &Options::default()).err(),
        lindet::prove::<lindet::theorem::Llw21>(&ranged).err(),
    ];
    assert_eq!(refusals.map(|error| error.unwrap().kind()), [ErrorKind::Inapplicable; 3]);
    let Err(lindet::VerifyError::Unreadable(error)) = lindet::verify(r#"{"format": 2}"#) else { panic!() };
    assert_eq!(error.kind(), ErrorKind::NewerFormat);
}

#[test]
fn a_precision_never_cuts_a_number_short() {
    let (whole, third): (Rational, Rational) = (12345.into(), "100/3".parse().unwrap());
    assert_eq!(format!("{whole:.3}|{third:>7.2}|{whole:*<6}"), "12345|  100/3|12345*");
    assert_eq!(format!("{:.2} {:.1}", Parameter::from(10..=20), lindet::Bound::NegativeInfinity), "10..20 -inf");
}
