using FastFade.Core.Special;

namespace FastFade.Core.Wideband;

/// <summary>The gains between two arrays, as independent modes. Their covariance is the product of one for each end.</summary>
/// <remarks>
/// Gain r·T + t lies between branch r and transmitter t, and the modes are numbered alike. The modes are an orthogonal mixture of
/// the gains, so a receiver that adds all powers can take them in the gains' place.
/// </remarks>
internal sealed class AntennaModes
{
    private readonly Eigenpair[] receive, transmit;
    private readonly double[] amplitudes;

    /// <param name="amplitudes">Each branch's RMS gain.</param>
    /// <param name="receiveCorrelation">The correlation of two branches.</param>
    /// <param name="transmitters">The antennas at the other end.</param>
    /// <param name="transmitCorrelation">The correlation of two of those.</param>
    public AntennaModes(
        double[] amplitudes,
        Func<int, int, double> receiveCorrelation,
        int transmitters,
        Func<int, int, double> transmitCorrelation)
    {
        this.amplitudes = amplitudes;
        receive = SymmetricEigen.All(amplitudes.Length, (i, j) => amplitudes[i] * amplitudes[j] * receiveCorrelation(i, j));
        transmit = SymmetricEigen.All(transmitters, transmitCorrelation);
        Powers = [.. receive.SelectMany(ofReceiver => transmit.Select(ofTransmitter => ofReceiver.Value * ofTransmitter.Value))];
    }

    public int Count => Powers.Length;

    /// <summary>The scattered power of each mode.</summary>
    public double[] Powers { get; }

    /// <summary>The weight of a mode in a gain.</summary>
    public double Weight(int gain, int mode) =>
        receive[mode / transmit.Length].Vector[gain / transmit.Length]
        * transmit[mode % transmit.Length].Vector[gain % transmit.Length];

    /// <summary>A line of sight's amplitude in one gain. It has the same phase at every antenna.</summary>
    public double LineOfSightInGain(int gain) => amplitudes[gain / transmit.Length];

    public double LineOfSightInMode(int mode) =>
        SymmetricEigen.Dot(receive[mode / transmit.Length].Vector, amplitudes) * transmit[mode % transmit.Length].Vector.Sum();
}
