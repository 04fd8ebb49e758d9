using System.Numerics;
using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.Simulation;

/// <summary>The signal's gains on a wideband link, one message at a time.</summary>
/// <remarks>
/// A message has I and Q for each try, in it each branch, in that each transmitter, and in that each subcarrier.
/// </remarks>
internal sealed class SubcarrierChunks : ITraceChunks
{
    private readonly WidebandBlock block;
    private readonly Backend backend;
    private readonly SubcarrierGains gains;
    private readonly AlignedBuffer ofAntenna, values;

    /// <summary>The message of the block's chunk that the values hold.</summary>
    private int message;

    public SubcarrierChunks(WidebandBlock block, Backend backend)
    {
        this.block = block;
        this.backend = backend;
        gains = new(block, keepsAntennas: true);
        ofAntenna = new(2 * gains.Matrix.Rows * Backends.WidestLanes);
        values = new(2 * (int)block.Link.GainsPerMessage * block.Paths);
    }

    public int ChunkSamples => 1;

    public void Reset(ulong seed, long firstPath)
    {
        block.Reset(seed, firstPath);
        message = -1;
    }

    public void Advance()
    {
        message = (message + 1) % block.ChunkMessages;
        if (message == 0)
        {
            block.Advance();
        }

        backend.Run(new Kernel(this));
    }

    public AlignedBuffer Plane(int value) => values.Slice(value * block.Paths, block.Paths);

    private readonly struct Kernel(SubcarrierChunks owner) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int tries = owner.block.Link.Link.Tries.Count;
            int perRow = owner.block.Paths / V.Count;
            Span<V> values = owner.values.As<V>(owner.values.Length);
            for (int attempt = 0; attempt < tries; attempt++)
            {
                for (int vector = 0; vector < perRow; vector++)
                {
                    WriteTry((owner.message * tries) + attempt, vector, values[((attempt * (values.Length / tries)) + vector)..]);
                }
            }
        }

        [MethodImpl(Backends.HotLoop)]
        private void WriteTry<V>(int row, int vector, Span<V> values)
            where V : unmanaged, ILanes<V>
        {
            int perRow = owner.block.Paths / V.Count;
            SubcarrierMatrix matrix = owner.gains.Matrix;
            Span<ComplexLanes<V>> gains = owner.ofAntenna.As<ComplexLanes<V>>(owner.ofAntenna.Length)[..matrix.Rows];
            Complex shift = owner.block.ShiftAt(row);
            owner.gains.Load<V>(row, vector);
            int at = 0;
            for (int antenna = 0; antenna < owner.block.Link.Signal.Count; antenna++)
            {
                owner.gains.Write(antenna, gains);
                for (int subcarrier = 0; subcarrier < owner.block.Link.Band.Subcarriers; subcarrier++)
                {
                    var (real, imaginary) = gains[matrix.RowOf(subcarrier)];
                    values[at] = V.Fma(shift.Real, real, -shift.Imaginary * imaginary);
                    values[at + perRow] = V.Fma(shift.Imaginary, real, shift.Real * imaginary);
                    at += 2 * perRow;
                }
            }
        }
    }
}
