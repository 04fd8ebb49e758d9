using FastFade.Simd.Lanes;

namespace FastFade.Simd.Paths;

/// <summary>What a walk keeps of its faded samples. The compiler folds each kind into the walk's loop.</summary>
internal interface ITally
{
    /// <summary>Takes one more sample.</summary>
    /// <param name="count">The result so far: a whole number.</param>
    /// <param name="run">The faded samples in a row at the latest one, where those are needed.</param>
    /// <param name="power">The sample's power.</param>
    /// <param name="level">The power below which it is faded.</param>
    static abstract void Add<V>(ref V count, ref V run, V power, V level)
        where V : unmanaged, ILanes<V>;

    /// <summary>All faded samples.</summary>
    internal readonly struct Total : ITally
    {
        [MethodImpl(AggressiveInlining)]
        public static void Add<V>(ref V count, ref V run, V power, V level)
            where V : unmanaged, ILanes<V> => count = V.CountLess(count, power, level);
    }

    /// <summary>The most in a row.</summary>
    internal readonly struct Longest : ITally
    {
        [MethodImpl(AggressiveInlining)]
        public static void Add<V>(ref V count, ref V run, V power, V level)
            where V : unmanaged, ILanes<V>
        {
            run = (run + 1.0) & V.Less(power, level);
            count = V.Max(count, run);
        }
    }
}
