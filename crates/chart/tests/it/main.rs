mod calendar;
mod gantt;
mod markup;
mod plots;
mod rearrange;
mod shops;
