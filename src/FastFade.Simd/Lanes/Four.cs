using System.Runtime.InteropServices;

namespace FastFade.Simd.Lanes;

/// <summary>Some neighbouring vectors that a recurrence moves together, with the one operation that it needs.</summary>
internal interface IVectors<G>
    where G : unmanaged, IVectors<G>
{
    /// <summary>factor·a + b, rounded once.</summary>
    static abstract G Fma(double factor, in G a, in G b);

    static abstract G Times(double factor, in G a);

    /// <summary>Stores it vector by vector. A copy of the whole struct would go through the stack.</summary>
    void CopyTo(ref G target);
}

/// <summary>A single vector.</summary>
internal struct One<V> : IVectors<One<V>>
    where V : unmanaged, ILanes<V>
{
    public V A;

    [MethodImpl(AggressiveInlining)]
    public static One<V> Fma(double factor, in One<V> a, in One<V> b) => new() { A = V.Fma(factor, a.A, b.A) };

    [MethodImpl(AggressiveInlining)]
    public static One<V> Times(double factor, in One<V> a) => new() { A = factor * a.A };

    [MethodImpl(AggressiveInlining)]
    public readonly void CopyTo(ref One<V> target) => target.A = A;
}

/// <summary>Four vectors. Each step of a recurrence waits for the one before, and the other three fill that wait.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Four<V> : IVectors<Four<V>>
    where V : unmanaged, ILanes<V>
{
    public V A, B, C, D;

    [MethodImpl(AggressiveInlining)]
    public static Four<V> Fma(double factor, in Four<V> a, in Four<V> b)
    {
        V each = factor;
        return new()
        {
            A = V.Fma(each, a.A, b.A),
            B = V.Fma(each, a.B, b.B),
            C = V.Fma(each, a.C, b.C),
            D = V.Fma(each, a.D, b.D),
        };
    }

    [MethodImpl(AggressiveInlining)]
    public static Four<V> Times(double factor, in Four<V> a)
    {
        V each = factor;
        return new() { A = each * a.A, B = each * a.B, C = each * a.C, D = each * a.D };
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void CopyTo(ref Four<V> target)
    {
        target.A = A;
        target.B = B;
        target.C = C;
        target.D = D;
    }
}
