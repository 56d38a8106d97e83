//! Which theorems belong to which model. A new model needs one line here; a theorem after `+` rests on evidence.

use crate::checker::claim::{
    ClaimedWitness, Determinacy, Findings, Invasion, Ledger, LemmaId, Quantity, Scope, TheoremId, TheoremResult,
};
use crate::checker::model::{self, Dynamics, Inputs, Model};
use crate::checker::number::Arithmetic;
use crate::checker::problem::Problem;
use crate::checker::theorem::{self, Hypotheses};

macro_rules! register {
    ($($model:ident in $file:ident: $($theorem:ident),* $(+ $searched:ident)*;)*) => {
        pub(crate) const fn theorems_of(model: Model) -> &'static [TheoremId] {
            match model {
                $(Model::$model => &[$(TheoremId::$theorem,)* $(TheoremId::$searched,)*],)*
            }
        }

        pub(super) fn study<A: Arithmetic>(model: Model, inputs: &Inputs<A>, scope: Scope) -> Findings {
            match model {
                $(Model::$model => {
                    let model = model::$file::new(inputs);
                    let mut out = Findings::new(scope, model.criterion());
                    model.criterion_grounds(&mut out);
                    $(examine::<theorem::$theorem, _>(&model, inputs.claimed_witnesses, &mut out);)*
                    measure(&model, &mut out);
                    out
                })*
            }
        }
    };
}

register! {
    LotkaVolterra in lotka_volterra: Llw21, Decoupled + Barrier;
    AlleeLotkaVolterra in allee_lotka_volterra: Meng22, Meng21, Meng23 + Barrier;
    BevertonHolt in beverton_holt: Llw31, Ray, Decoupled + GridBarrier;
    AlleeBevertonHolt in allee_beverton_holt: Meng32, Ray, Meng31, Meng33 + GridBarrier;
    Sedentary in sedentary: Hl10, Tangent + Barrier;
    Quiescent in quiescent: Hl10, Tangent + Barrier;
    Fisher in fisher: Kpp + Barrier;
    Grazing in grazing: Wks1, WksProp21, Wks1Rescaled;
    Patchy in patchy: Cklm55, Cklm610, Ray;
    TwoSex in two_sex: TwoSexBound, TwoSexLinear;
    ReactionDiffusion in reaction_diffusion: LeadingEdge + Cooperative + Tangent + TangentBound + Barrier;
    Recursion in recursion: LeadingEdge + Cooperative + Tangent + TangentBound + GridBarrier;
    StageStructured in stage_structured: Tangent + Cooperative + TangentBound + GridBarrier;
}

#[inline]
fn examine<T: Hypotheses<M>, M>(model: &M, claimed_witnesses: &[ClaimedWitness], out: &mut Findings) {
    let wanted = match out.scope {
        Scope::Everything => true,
        Scope::Verdicts => out.determinacy() == Determinacy::Undecided,
        Scope::Theorem(id) | Scope::Hypotheses(Some(id)) => id == T::ID,
        Scope::Hypotheses(None) | Scope::Value(_) => false,
    };
    if wanted {
        let mut ledger = Ledger::new(T::ID, claimed_witnesses);
        let complete = T::examine(model, &mut ledger).is_some();
        if !ledger.conditions.is_empty() {
            out.theorems.push(TheoremResult::new(T::ID, ledger.conditions, complete));
        }
    }
}

#[inline]
fn measure(model: &impl Dynamics, out: &mut Findings) {
    match out.scope {
        Scope::Hypotheses(_) => {}
        Scope::Value(Quantity::LinearSpeed) if out.invasion() == Invasion::Yes => model.linear_speed(out),
        Scope::Value(_) => model.details(out),
        scope => {
            if out.invasion() == Invasion::Yes {
                model.linear_speed(out);
                if out.determinacy() != Determinacy::Linear {
                    [out.floor, out.ceiling] = model.speed_bounds(out.measured(Quantity::LinearSpeed));
                    if out.is_spreading || out.ceiling.is_some() {
                        out.rests_on(LemmaId::SpeedBounds);
                    }
                }
            }
            if scope == Scope::Everything {
                model.details(out);
            }
        }
    }
}

impl Problem {
    /// Whether any theorem could decide its determinacy. None can for a stage matrix without crowding, or among a native that varies in space.
    pub(crate) fn has_determinacy(&self) -> bool {
        match self.model() {
            Model::StageStructured => self.law().is_some(),
            Model::Patchy => model::patchy::has_flat_native(self.spans()),
            _ => true,
        }
    }

    /// Whether a point counts towards `settled_share` only once its determinacy is decided. In a patchy habitat, format 1 counts its invasion.
    pub(crate) fn settles_by_determinacy(&self) -> bool {
        self.model() != Model::Patchy && self.has_determinacy()
    }
}
