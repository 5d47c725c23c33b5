mod advice;
mod brute_force;
mod global;
mod hazards;
mod invariance;
