mod bench;
mod commands;
mod program;
mod shop_cases;
