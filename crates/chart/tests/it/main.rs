mod calendar;
mod gantt;
mod markup;
mod plots;
mod shops;
