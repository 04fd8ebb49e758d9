namespace FastFade;

/// <summary>What the fade time Z measures.</summary>
public enum FadeQuantity
{
    /// <summary>All the faded time in the window, however it is broken up.</summary>
    Total,

    /// <summary>The longest unbroken fade in the window: Δt times the most faded samples in a row. It needs steps.</summary>
    Longest,
}
