using System.Numerics;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>Numbers that are drawn a batch at a time, and handed out in any lengths.</summary>
internal sealed class RandomSequence(Backend backend, bool isUniform)
{
    /// <summary>The paths whose random words are read in turn. The sequence depends on this number.</summary>
    public const int Paths = 128;

    private readonly RandomStreams random = new(Paths, backend);
    private readonly AlignedBuffer batch = new(2 * Paths);
    private (ulong Seed, long FirstPath)? unseeded;
    private int used;

    /// <summary>Seeding waits for the first draw, since a caller may use only the normals or only the uniforms.</summary>
    public void Restart(ulong seed, long firstPath)
    {
        unseeded = (seed, firstPath);
        used = batch.Length;
    }

    [MethodImpl(Backends.HotLoop)]
    public void CopyTo(Span<double> destination)
    {
        while (!destination.IsEmpty)
        {
            ReadOnlySpan<double> ready = Take(destination.Length);
            ready.CopyTo(destination);
            destination = destination[ready.Length..];
        }
    }

    /// <summary>Keeps some bits of each double, and rounds that to a float.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void NarrowTo(Span<float> destination, long keptBits)
    {
        var mask = Vector.AsVectorDouble(new Vector<long>(keptBits));
        while (!destination.IsEmpty)
        {
            ReadOnlySpan<double> ready = Take(destination.Length);
            int at = 0;
            for (; at + Vector<float>.Count <= ready.Length; at += Vector<float>.Count)
            {
                Vector<double> low = new(ready[at..]);
                Vector<double> high = new(ready[(at + Vector<double>.Count)..]);
                Vector.Narrow(low & mask, high & mask).CopyTo(destination[at..]);
            }

            for (; at < ready.Length; at++)
            {
                destination[at] = (float)(new Vector<double>(ready[at]) & mask)[0];
            }

            destination = destination[ready.Length..];
        }
    }

    [MethodImpl(AggressiveInlining)]
    private ReadOnlySpan<double> Take(int max)
    {
        if (used == batch.Length)
        {
            Draw();
        }

        Span<double> taken = batch.Span.Slice(used, Math.Min(max, batch.Length - used));
        used += taken.Length;
        return taken;
    }

    [MethodImpl(Backends.HotLoop)]
    private void Draw()
    {
        if (unseeded is var (seed, firstPath))
        {
            random.Seed(seed, firstPath, Paths);
            unseeded = null;
        }

        if (isUniform)
        {
            random.DrawUniforms(batch);
        }
        else
        {
            random.DrawRows(batch);
        }

        used = 0;
    }
}
