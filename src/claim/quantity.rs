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
    }
}
