namespace FastFade.Tests;

/// <summary>A test of links, pipes or permissions as Unix has them.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs Unix." : null;
}
