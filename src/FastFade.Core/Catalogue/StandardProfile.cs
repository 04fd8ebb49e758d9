namespace FastFade;

/// <summary>3GPP's tapped delay lines.</summary>
public enum StandardProfile
{
    /// <summary>TDL-A of TR 38.901. Its delays are multiples of a delay spread.</summary>
    TdlA,

    /// <summary>TDL-B, likewise.</summary>
    TdlB,

    /// <summary>TDL-C, likewise.</summary>
    TdlC,

    /// <summary>TDL-D, likewise. It has a line of sight.</summary>
    TdlD,

    /// <summary>TDL-E, likewise. It has a line of sight.</summary>
    TdlE,

    /// <summary>TDLA30 of TS 38.101-4, whose delay spread is 30 ns.</summary>
    Tdla30,

    /// <summary>TDLB100, whose delay spread is 100 ns.</summary>
    Tdlb100,

    /// <summary>TDLC300, whose delay spread is 300 ns.</summary>
    Tdlc300,

    /// <summary>The extended pedestrian A profile of TS 36.101.</summary>
    Epa,

    /// <summary>The extended vehicular A profile.</summary>
    Eva,

    /// <summary>The extended typical urban profile.</summary>
    Etu,
}
