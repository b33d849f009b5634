mod calendar;
mod checker;
mod numbers;
mod shops;
mod slack;
mod validation;
