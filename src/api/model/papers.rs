//! The models of the five papers.

use super::define::{Field, Sealed, TheoremOf, TypedModel, example, model};
use crate::{Draft, InputError, Kernel, Parameter};

/// A growth law.
///
/// ```
/// # use lindet::model::{Fisher, Growth};
/// let model = Fisher { D: 1.into(), growth: Growth::Formula("u*(1 - u)*(1 + 8*u)".into()) };
/// assert_eq!(model.certify()?.determinacy(), lindet::Determinacy::Nonlinear);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Growth {
    /// Logistic growth at this positive rate, up to the density 1. It is the key `r`.
    Logistic(Parameter),
    /// A formula in the model's variable that vanishes at 0. It is the key `f`.
    Formula(String),
}

impl Field for Growth {
    fn write(&self, _: &str, draft: &mut Draft) -> Result<(), InputError> {
        match self {
            Self::Logistic(rate) => rate.write("r", draft),
            Self::Formula(formula) => formula.write("f", draft),
        }
    }
}

/// The rates of one class of a [`TwoSex`] population. All are positive.
///
/// ```
/// let adults = lindet::model::SexAndAge { d: 1.into(), alpha: 2.into(), beta: 1.into(), gamma: 1.into() };
/// assert_eq!(adults.alpha.to_string(), "2");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SexAndAge {
    /// Diffusion.
    pub d: Parameter,
    /// Death rate.
    pub alpha: Parameter,
    /// Effect of the other sex of the same age.
    pub beta: Parameter,
    /// Crowding.
    pub gamma: Parameter,
}

/// The fields of [`TwoSex`], which are its classes 1 to 6.
const CLASSES: [&str; 6] =
    ["adult_males", "adult_females", "juvenile_males", "juvenile_females", "young_males", "young_females"];

impl Field for SexAndAge {
    fn write(&self, name: &str, draft: &mut Draft) -> Result<(), InputError> {
        let class = 1 + CLASSES.iter().take_while(|own| **own != name).count();
        let rates = [("d", &self.d), ("alpha", &self.alpha), ("beta", &self.beta), ("gamma", &self.gamma)];
        rates.iter().try_for_each(|(key, rate)| rate.write(&format!("{key}{class}"), draft))
    }
}

model! {
    /// Two diffusing competitors (Lewis, Li and Weinberger 2002).
    LotkaVolterra {
        /// Diffusion of the invader; positive.
        d1: Parameter,
        /// Diffusion of the resident; 0 or more.
        d2: Parameter,
        /// Growth rate of the invader; positive.
        r1: Parameter,
        /// Growth rate of the resident; positive.
        r2: Parameter,
        /// Effect of the resident on the invader; 0 or more.
        a1: Parameter,
        /// Effect of the invader on the resident; positive.
        a2: Parameter,
    }
    theorems: Llw21, Decoupled, Barrier;
    example: r#"LotkaVolterra {
    d1: 1.into(),
    d2: 1.into(),
    r1: 1.into(),
    r2: 1.into(),
    a1: Parameter::fraction(2, 3),
    a2: Parameter::fraction(4, 3),
}"#
}

model! {
    /// Two diffusing competitors, of which the resident has a strong Allee effect (Meng 2015).
    AlleeLotkaVolterra {
        /// Diffusion of the invader; positive.
        d1: Parameter,
        /// Diffusion of the resident; positive.
        d2: Parameter,
        /// Growth rate of the invader; positive.
        r1: Parameter,
        /// Growth rate of the resident; positive.
        r2: Parameter,
        /// Effect of the resident on the invader; positive.
        a1: Parameter,
        /// Effect of the invader on the resident; positive.
        a2: Parameter,
        /// Carrying capacity of the invader; positive.
        k: Parameter,
        /// Density below which the resident declines; above 0 and below 1.
        alpha: Parameter,
    }
    theorems: Meng22, Meng21, Meng23, Barrier;
    example: r#"AlleeLotkaVolterra {
    d1: 1.into(),
    d2: 1.into(),
    r1: 4.into(),
    r2: 1.into(),
    a1: Parameter::decimal(0.5),
    a2: 2.into(),
    k: 1.into(),
    alpha: Parameter::decimal(0.5),
}"#
}

model! {
    /// Two competitors with discrete generations (Lewis, Li and Weinberger 2002).
    BevertonHolt {
        /// Net growth of the invader in a generation; positive.
        rho1: Parameter,
        /// Net growth of the resident in a generation; positive.
        rho2: Parameter,
        /// Effect of the resident on the invader; 0 or more.
        alpha1: Parameter,
        /// Effect of the invader on the resident; positive.
        alpha2: Parameter,
        /// Dispersal of the invader.
        k1: Kernel,
        /// Dispersal of the resident.
        k2: Kernel,
    }
    theorems: Llw31, Ray, Decoupled, GridBarrier;
    example: r#"BevertonHolt {
    rho1: 2.into(),
    rho2: 1.into(),
    alpha1: Parameter::decimal(0.5),
    alpha2: Parameter::decimal(1.5),
    k1: Kernel::gaussian(1),
    k2: Kernel::gaussian(1),
}"#
}

model! {
    /// Two competitors with discrete generations, of which the resident has a strong Allee effect (Meng 2015).
    AlleeBevertonHolt {
        /// Net growth of the invader in a generation; positive.
        rho1: Parameter,
        /// The resident declines below the density 1/rho2; above 1.
        rho2: Parameter,
        /// Effect of the resident on the invader; positive.
        alpha1: Parameter,
        /// Effect of the invader on the resident; positive.
        alpha2: Parameter,
        /// Dispersal of the invader.
        k1: Kernel,
        /// Dispersal of the resident.
        k2: Kernel,
    }
    theorems: Meng32, Ray, Meng31, Meng33, GridBarrier;
    example: r#"AlleeBevertonHolt {
    rho1: 8.into(),
    rho2: 2.into(),
    alpha1: Parameter::decimal(0.25),
    alpha2: 1.into(),
    k1: Kernel::gaussian(1),
    k2: Kernel::gaussian(1),
}"#
}

model! {
    /// A population that reproduces at rest and dies on the move (Hadeler and Lewis 2002).
    Sedentary {
        /// Diffusion of migrants; positive.
        D: Parameter,
        /// Death rate of migrants; 0 or more.
        mu: Parameter,
        /// Rate of setting off; positive.
        gamma1: Parameter,
        /// Rate of settling; positive.
        gamma2: Parameter,
        /// Growth of the sedentary class; a formula is in `w`.
        growth: Growth,
    }
    theorems: Hl10, Tangent, Barrier;
    example: r#"Sedentary {
    D: 1.into(),
    mu: Parameter::decimal(0.1),
    gamma1: 2.into(),
    gamma2: 1.into(),
    growth: Growth::Logistic(1.into()),
}"#
}

model! {
    /// A population that at times lies dormant (Hadeler and Lewis 2002).
    Quiescent {
        /// Diffusion of active individuals; positive.
        D: Parameter,
        /// Rate of waking; positive.
        gamma1: Parameter,
        /// Rate of falling dormant; positive.
        gamma2: Parameter,
        /// Growth of the active class; a formula is in `v`.
        growth: Growth,
    }
    theorems: Hl10, Tangent, Barrier;
    example: r#"Quiescent {
    D: 1.into(),
    gamma1: Parameter::decimal(0.5),
    gamma2: 2.into(),
    growth: Growth::Logistic(1.into()),
}"#
}

model! {
    /// One diffusing species with any growth law.
    Fisher {
        /// Diffusion; positive.
        D: Parameter,
        /// Growth; a formula is in `u`.
        growth: Growth,
    }
    theorems: Kpp, Barrier;
    example: r#"Fisher {
    D: 1.into(),
    growth: Growth::Logistic(1.into()),
}"#
}

model! {
    /// Ungulates that invade a grassland (Weinberger, Kawasaki and Shigesada 2009).
    Grazing {
        /// Diffusion of the ungulates; positive.
        a1: Parameter,
        /// Diffusion of the grass; positive.
        a2: Parameter,
        /// Death rate of the ungulates; positive.
        alpha: Parameter,
        /// Crowding of the ungulates; positive.
        beta: Parameter,
        /// Their gain from grass; positive.
        gamma: Parameter,
        /// Growth rate of the grass; positive.
        r: Parameter,
        /// Net benefit to the grass: a formula in `u`.
        f: String,
    }
    theorems: Wks1, WksProp21, Wks1Rescaled;
    example: r#"Grazing {
    a1: Parameter::decimal(0.5),
    a2: Parameter::decimal(0.01),
    alpha: Parameter::decimal(1.9),
    beta: 14.into(),
    gamma: Parameter::decimal(4.75),
    r: Parameter::decimal(3.405),
    f: "u*(1 - u)".into(),
}"#
}

model! {
    /// An engineered strain in good and hostile patches, without dimensions (Cruywagen, Kareiva, Lewis and Murray 1996).
    Patchy {
        /// Length of a good patch; positive.
        l1: Parameter,
        /// Width of a hostile patch; positive.
        l2: Parameter,
        /// Diffusion of the engineered strain in a hostile patch; positive.
        D2: Parameter,
        /// Its carrying capacity there; at most 1.
        G2: Parameter,
        /// Carrying capacity of the native in a hostile patch; above 0 and at most 1.
        g2: Parameter,
        /// Diffusion of the native in a good patch; positive.
        d1: Parameter,
        /// Diffusion of the native in a hostile patch; positive.
        d2: Parameter,
        /// Growth rate of the native; positive.
        r: Parameter,
        /// Effect of the native on the engineered strain; positive.
        gamma_e: Parameter,
        /// Effect of the engineered strain on the native; positive.
        gamma_n: Parameter,
    }
    theorems: Cklm55, Cklm610, Ray;
    example: r#"Patchy {
    l1: 1.into(),
    l2: 1.into(),
    D2: Parameter::decimal(0.5),
    G2: Parameter::decimal(0.5),
    g2: 1.into(),
    d1: 1.into(),
    d2: Parameter::decimal(0.5),
    r: 1.into(),
    gamma_e: Parameter::decimal(0.75),
    gamma_n: Parameter::decimal(0.5),
}"#
}

model! {
    /// Males and females with a birth pulse (Meng 2015).
    TwoSex {
        /// Length of the breeding season, in years; above 0 and below 1.
        tau: Parameter,
        /// Birth rate; positive.
        lambda: Parameter,
        /// Class 1.
        adult_males: SexAndAge,
        /// Class 2.
        adult_females: SexAndAge,
        /// Class 3.
        juvenile_males: SexAndAge,
        /// Class 4.
        juvenile_females: SexAndAge,
        /// Class 5.
        young_males: SexAndAge,
        /// Class 6.
        young_females: SexAndAge,
    }
    theorems: TwoSexBound, TwoSexLinear;
    example: r#"{
    let class = || SexAndAge { d: 1.into(), alpha: 1.into(), beta: 1.into(), gamma: 1.into() };
    TwoSex {
        tau: Parameter::decimal(0.3),
        lambda: 15.into(),
        adult_males: class(),
        adult_females: class(),
        juvenile_males: class(),
        juvenile_females: class(),
        young_males: class(),
        young_females: class(),
    }
}"#
}
