//! The views of the main area.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    Chart,
    Table,
    Orders,
    Edit,
    Shop,
    Learn,
    Experiments,
    Floor,
}

impl View {
    const ALL: [Self; 8] = [
        Self::Chart,
        Self::Table,
        Self::Orders,
        Self::Edit,
        Self::Shop,
        Self::Learn,
        Self::Experiments,
        Self::Floor,
    ];

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Chart => "Chart",
            Self::Table => "Table",
            Self::Orders => "Orders",
            Self::Edit => "Edit",
            Self::Shop => "Shop",
            Self::Learn => "Learn",
            Self::Experiments => "Experiments",
            Self::Floor => "Floor",
        }
    }

    /// As in links and saved plans, so it never changes.
    pub(crate) fn name(self) -> &'static str {
        [
            "chart",
            "table",
            "orders",
            "edit",
            "shop",
            "learn",
            "experiments",
            "floor",
        ][self as usize]
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|view| view.name() == name)
    }
}
