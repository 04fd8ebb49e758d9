using FastFade.Simd.Lanes;

namespace FastFade.Simd.Tallies;

/// <summary>A statistic of a path's faded samples. The JIT inlines each kind into the simulation's loop.</summary>
internal interface ITally
{
    /// <summary>Takes one more sample.</summary>
    /// <param name="count">The result so far: a whole number.</param>
    /// <param name="run">The faded samples in a row at the latest one, where those are needed.</param>
    /// <param name="level">The sample's level.</param>
    /// <param name="threshold">The level below which it is faded.</param>
    static abstract void Add<V>(ref V count, ref V run, V level, V threshold)
        where V : unmanaged, ILanes<V>;

    /// <summary>All faded samples.</summary>
    internal readonly struct Total : ITally
    {
        [MethodImpl(AggressiveInlining)]
        public static void Add<V>(ref V count, ref V run, V level, V threshold)
            where V : unmanaged, ILanes<V> => count = V.CountLess(count, level, threshold);
    }

    /// <summary>The most in a row.</summary>
    internal readonly struct Longest : ITally
    {
        [MethodImpl(AggressiveInlining)]
        public static void Add<V>(ref V count, ref V run, V level, V threshold)
            where V : unmanaged, ILanes<V>
        {
            run = (run + 1.0) & V.Less(level, threshold);
            count = V.Max(count, run);
        }
    }
}
