namespace FastFade.Tests;

/// <summary>Theory data that names each test for the back end it runs on.</summary>
public static class Every
{
    /// <summary>The back ends of this CPU.</summary>
    public static TheoryData<Backend> Backend => [.. Machine.AvailableBackends];

    /// <summary>All four lane types. The runtime emulates those that the CPU lacks, which only internal calls allow.</summary>
    public static TheoryData<Backend> Width =>
        [FastFade.Backend.V512, FastFade.Backend.V256, FastFade.Backend.V128, FastFade.Backend.Scalar];
}
