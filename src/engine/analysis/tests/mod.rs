mod advice;
mod brute_force;
mod components;
mod global;
mod hazards;
mod headline;
mod invariance;
mod live;
