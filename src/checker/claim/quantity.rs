//! The numbers that a report can enclose.

use super::words;

words! {
    /// A number that a report can enclose. One that does not exist for a problem is left out.
    Quantity {
        /// The invader's true spreading speed c*.
        Speed = "speed",
        /// The speed c̄ of the linearisation at the leading edge.
        LinearSpeed = "linear_speed",
        /// The spatial decay rate μ̄ at which c̄ is attained.
        DecayRate = "decay_rate",
        /// The invader's density behind the front.
        TargetInvader = "target_invader",
        /// The resident's density behind the front.
        TargetResident = "target_resident",
        /// The shortest habitat with lethal ends in which a rare population grows.
        CriticalLength = "critical_length",
        /// The density of movers behind the front, for logistic growth.
        CapacityMoving = "capacity_moving",
        /// The density of sedentary or quiescent individuals behind the front, for logistic growth.
        CapacityResting = "capacity_resting",
        /// The speed at which a resident with `alpha` above ½ retreats on its own; no wave is promised at it.
        CollapseSpeed = "collapse_speed",
        /// The factor by which a rare two-sex population multiplies in a year.
        SpectralRadius = "spectral_radius",
        /// The density of ungulates that benefits the grass most.
        PeakBenefit = "u_m",
        /// Ungulates at the coexistence equilibrium.
        UStar = "u_star",
        /// Grass at the coexistence equilibrium.
        VStar = "v_star",
        /// The upper bound (2.1) on ungulates behind the front.
        UUpper = "u_upper",
        /// The upper bound (2.1) on grass behind the front.
        VUpper = "v_upper",
        /// The lower bound (2.3) on ungulates behind the front.
        ULower = "u_lower",
        /// The lower bound (2.3) on grass behind the front.
        VLower = "v_lower",
        /// The growth rate of a rare invader, in a patchy habitat or a typed system.
        GrowthRate = "growth_rate",
        /// The growth rate of a rare native at the engineered strain's steady state.
        NativeGrowthRate = "native_growth_rate",
        /// The strain invades exactly when `l1` exceeds this.
        L1Star = "l1_star",
        /// It invades for every `l2` exactly when `l1` is at least this.
        L1C = "l1_c",
        /// It invades whatever the hostile patches if `l1` is at least this.
        L1M = "l1_m",
        /// It invades exactly when `l2` is below this.
        L2Star = "l2_star",
        /// For `g2` below 1: a small release is contained if `l2` is at least this.
        L2Enough = "l2_enough",
        /// It invades for every `D2` if `l2` is at most this.
        L2C = "l2_c",
        /// It invades for every `l2` exactly when `D2` is at most this.
        D2C = "D2_c",
        /// It invades for every `l2` exactly when `G2` is at least this.
        G2C = "G2_c",
        /// It invades for every `l2` exactly when `gamma_e` is at most this.
        GammaEC = "gamma_e_c",
        /// For `G2` = 1: a rare native grows exactly when `l1` exceeds this.
        L1StarNative = "l1_star_native",
        /// A value of the varied parameter at which the verdict flips.
        Threshold = "threshold",
        /// For ranges whose verdict is undecided, the share of their volume in which the report settles it. Only its lower end is a claim.
        SettledShare = "settled_share",
        /// Where a rare invader does not grow, the speed of an established front. It is negative if the front retreats.
        FrontSpeed = "front_speed",
        /// By how much a rare invader multiplies in one generation of a typed recursion, or in one step of a stage matrix.
        GrowthFactor = "growth_factor",
    }
}
