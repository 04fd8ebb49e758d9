namespace FastFade.Bench.Results;

/// <summary>One benchmark's result.</summary>
/// <param name="Name">Its class, method and parameters.</param>
/// <param name="Unit">What one operation is, such as a path-step.</param>
/// <param name="Backend">The back end that it was told to use, or null for the machine's default.</param>
/// <param name="IsPeer">Whether it measures other code than FastFade's.</param>
/// <param name="IsSkipped">Whether this machine could not run it.</param>
/// <param name="AllocatedBytes">What one call allocates on its own thread.</param>
/// <param name="Samples">Nanoseconds for each operation, in every iteration.</param>
internal sealed record Measurement(
    string Name, string Unit, string? Backend, bool IsPeer, bool IsSkipped, long AllocatedBytes, double[] Samples);
