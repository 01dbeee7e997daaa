//! The columns that a table of blocks or of nets can have, and the headings that they go by.

/// What the cells of a column hold.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quantity {
    Text,
    Length,
    /// A length that says nothing about the scale or the unit of the others.
    Margin,
    Area,
    Weight,
    /// An aspect or a pin's offset, which is never in the thousands.
    Ratio,
}

/// What the columns of one kind of table can mean.
pub(super) trait Meaning: Copy + PartialEq {
    /// The one meaning that several columns may have, if any. It also takes the cells to their
    /// right that have no heading, as under a merged heading or past the end of the header.
    const REPEATED: Option<Self>;

    /// The meaning of a heading's name.
    fn of(name: &str) -> Option<Self>;

    fn quantity(self) -> Quantity;

    /// What messages call a value of this column.
    fn noun(self) -> &'static str;
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum BlockColumn {
    Name,
    Kind,
    Width,
    Height,
    Area,
    MinAspect,
    MaxAspect,
    Turnable,
    Fixed,
    X,
    Y,
    Orientation,
    Edge,
    Halo,
    /// The margin at both ends of an axis.
    HaloAxis(usize),
    /// One margin, in the order of [`Halo`](crate::circuit::Halo).
    HaloSide(usize),
    Region,
    Group,
    SameShape,
}

impl BlockColumn {
    pub(super) fn is_constraint(self) -> bool {
        self.quantity() == Quantity::Margin
            || matches!(
                self,
                Self::Turnable
                    | Self::Fixed
                    | Self::Edge
                    | Self::Region
                    | Self::Group
                    | Self::SameShape
            )
    }
}

impl Meaning for BlockColumn {
    const REPEATED: Option<Self> = None;

    fn of(name: &str) -> Option<Self> {
        Some(match name {
            "name" | "block" | "blockname" | "module" | "modulename" => Self::Name,
            "instance" | "instancename" | "macro" | "macroname" | "pad" | "padname" => Self::Name,
            "kind" | "type" => Self::Kind,
            "width" | "w" | "blockwidth" => Self::Width,
            "height" | "h" | "blockheight" => Self::Height,
            "area" | "blockarea" => Self::Area,
            "minaspect" | "aspectmin" | "minaspectratio" | "aspectratiomin" => Self::MinAspect,
            "maxaspect" | "aspectmax" | "maxaspectratio" | "aspectratiomax" => Self::MaxAspect,
            "minar" | "armin" => Self::MinAspect,
            "maxar" | "armax" => Self::MaxAspect,
            "turnable" | "rotatable" | "rotate" | "rotation" => Self::Turnable,
            "canrotate" | "mayrotate" | "allowrotation" | "rotationallowed" => Self::Turnable,
            "fixed" | "preplaced" | "isfixed" | "locked" => Self::Fixed,
            "x" | "xposition" => Self::X,
            "y" | "yposition" => Self::Y,
            "orientation" | "orient" => Self::Orientation,
            "edge" | "dieedge" | "chipedge" | "onedge" | "edgeconstraint" => Self::Edge,
            "halo" | "halosize" | "halowidth" | "keepoutmargin" | "clearance" => Self::Halo,
            "halox" | "xhalo" => Self::HaloAxis(0),
            "haloy" | "yhalo" => Self::HaloAxis(1),
            "haloleft" | "lefthalo" => Self::HaloSide(0),
            "halobottom" | "bottomhalo" => Self::HaloSide(1),
            "haloright" | "righthalo" => Self::HaloSide(2),
            "halotop" | "tophalo" => Self::HaloSide(3),
            "region" | "fence" => Self::Region,
            "group" | "abut" | "abuts" | "abutwith" | "abutgroup" | "abutment" => Self::Group,
            "sameshape" | "sameshapeas" | "samesize" | "samesizeas" | "shapegroup" => {
                Self::SameShape
            }
            _ => return None,
        })
    }

    fn quantity(self) -> Quantity {
        match self {
            Self::Name | Self::Kind | Self::Turnable | Self::Fixed => Quantity::Text,
            Self::Orientation | Self::Edge | Self::Region | Self::Group | Self::SameShape => {
                Quantity::Text
            }
            Self::Halo | Self::HaloAxis(_) | Self::HaloSide(_) => Quantity::Margin,
            Self::Width | Self::Height | Self::X | Self::Y => Quantity::Length,
            Self::Area => Quantity::Area,
            Self::MinAspect | Self::MaxAspect => Quantity::Ratio,
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Name => "the name",
            Self::Kind => "the kind",
            Self::Width => "the width",
            Self::Height => "the height",
            Self::Area => "the area",
            Self::MinAspect => "the least aspect",
            Self::MaxAspect => "the greatest aspect",
            Self::Turnable => "`turnable`",
            Self::Fixed => "`fixed`",
            Self::X => "x",
            Self::Y => "y",
            Self::Orientation => "the orientation",
            Self::Edge => "the edge",
            Self::Halo | Self::HaloAxis(_) | Self::HaloSide(_) => "the halo",
            Self::Region => "the region",
            Self::Group => "the group",
            Self::SameShape => "`same shape`",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum NetColumn {
    Name,
    Weight,
    Pin,
    OffsetX,
    OffsetY,
}

impl Meaning for NetColumn {
    const REPEATED: Option<Self> = Some(Self::Pin);

    fn of(name: &str) -> Option<Self> {
        Some(match name {
            "net" | "nets" | "name" | "netname" | "netid" | "signal" | "signalname" => Self::Name,
            "weight" | "weights" | "netweight" | "wt" => Self::Weight,
            "pin" | "pins" | "block" | "blocks" | "module" | "modules" => Self::Pin,
            "connectedblocks" | "blockname" | "blocka" | "blockb" => Self::Pin,
            "from" | "to" | "fromblock" | "toblock" | "src" | "dst" => Self::Pin,
            "source" | "target" | "destination" | "driver" | "sink" | "sinks" => Self::Pin,
            "offsetx" | "xoffset" => Self::OffsetX,
            "offsety" | "yoffset" => Self::OffsetY,
            _ => return None,
        })
    }

    fn quantity(self) -> Quantity {
        match self {
            Self::Name | Self::Pin => Quantity::Text,
            Self::Weight => Quantity::Weight,
            Self::OffsetX | Self::OffsetY => Quantity::Ratio,
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Name => "the name",
            Self::Weight => "the weight",
            Self::Pin => "the pin",
            Self::OffsetX => "the offset in x",
            Self::OffsetY => "the offset in y",
        }
    }
}
