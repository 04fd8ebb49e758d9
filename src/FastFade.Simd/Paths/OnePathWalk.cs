using System.Numerics;
using System.Runtime.InteropServices;
using FastFade.Core.Laws;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Paths;

/// <summary>
/// One path of (I, Q), with the lanes along time. It has the bits that a block's lane would. No member allocates.
/// </summary>
/// <remarks>
/// The words are drawn in order and the recursion is scalar. The normals, which cost the most, are made in vectors.
/// </remarks>
internal sealed class OnePathWalk(IqStepper stepper, Backend backend)
{
    /// <summary>A chunk's two rows then take 4 KB.</summary>
    public const int ChunkSamples = 256;

    private readonly RandomStreams random = new(capacity: 1, Backend.Scalar);
    private (double I, double Q) state;
    private bool hasEntered;

    public AlignedBuffer InPhase { get; } = new(ChunkSamples);

    public AlignedBuffer Quadrature { get; } = new(ChunkSamples);

    public void Reset(ulong seed, long path)
    {
        random.Seed(seed, path, count: 1);
        state = default;
        hasEntered = false;
    }

    /// <summary>Writes the next chunk.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Advance()
    {
        DrawWords();
        RandomStreams.WordsToNormals(backend, Precision.Double, InPhase, Quadrature);
        int entries = hasEntered ? 0 : 1;
        Walk(stepper.Entry, 0, entries);
        Walk(stepper.Step, entries, ChunkSamples - entries);
        hasEntered = true;
    }

    /// <summary>
    /// The steps of <see cref="Xoshiro{V}"/> in integer registers. A scalar lane is a double, and takes five times as long.
    /// </summary>
    [MethodImpl(Backends.HotLoop)]
    private void DrawWords()
    {
        Span<ulong> stored = MemoryMarshal.Cast<Xoshiro<ScalarLane>, ulong>(random.As<ScalarLane>());
        ulong s0 = stored[0], s1 = stored[1], s2 = stored[2], s3 = stored[3];
        foreach (ref ulong word in Quadrature.As<ulong>(ChunkSamples))
        {
            word = BitOperations.RotateLeft(s0 + s3, 23) + s0;
            ulong shifted = s1 << 17;
            s2 ^= s0;
            s3 ^= s1;
            s1 ^= s2;
            s0 ^= s3;
            s2 ^= shifted;
            s3 = BitOperations.RotateLeft(s3, 45);
        }

        stored[0] = s0;
        stored[1] = s1;
        stored[2] = s2;
        stored[3] = s3;
    }

    [MethodImpl(Backends.HotLoop)]
    private void Walk(in (LinearStep I, LinearStep Q) step, int first, int count)
    {
        IqFormula<ScalarLane> formula = new(step);
        Span<ScalarLane> ofI = InPhase.From(first).As<ScalarLane>(count);
        Span<ScalarLane> ofQ = Quadrature.From(first).As<ScalarLane>(count)[..ofI.Length];
        ScalarLane i = state.I, q = state.Q;
        for (int sample = 0; sample < ofI.Length; sample++)
        {
            formula.Apply(ref i, ref q, ofI[sample], ofQ[sample]);
            ofI[sample] = i;
            ofQ[sample] = q;
        }

        state = (i.Value, q.Value);
    }
}
