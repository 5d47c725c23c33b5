mod advice;
mod brute_force;
mod components;
mod global;
mod hazards;
mod invariance;
mod live;
