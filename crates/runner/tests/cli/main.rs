//! The program from end to end, through its command line.

mod catalogue;
mod compatibility;
mod console;
mod fairness;
mod folders;
mod gate;
mod improve;
mod init;
mod inputs;
mod inspect;
mod interface;
mod lab;
mod matrices;
mod outputs;
mod programs;
mod reading;
mod real_data;
mod refusals;
mod replay;
mod reports;
mod reproduce;
mod resuming;
mod shapes;
mod size;
mod slurm;
mod solve;
