using System.Text;
using FastFade.Core.Wideband;
using static FastFade.Tests.Estimators.Wideband.Traces;
using static FastFade.Tests.Streamed;

namespace FastFade.Tests.Estimators.Wideband;

public sealed class InputTests : IDisposable
{
    private const string Fades = $"fades {Moving} --sample-period 0.001 --threshold-db -10 --at 0.001";
    private const string Eva = "--profile eva --bandwidth-mhz 10";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--profile eva", "--bandwidth-mhz: It is missing")]
    [InlineData("--profile eva --bandwidth-mhz 20e6", "--bandwidth-mhz: The bandwidth must be")]
    [InlineData("--bandwidth-mhz 20", "--bandwidth-mhz: It belongs to a delay profile")]
    [InlineData("--profile tdl-f --bandwidth-mhz 20", "--profile: It must be tdl-a,")]
    [InlineData("--profile tdl-a --bandwidth-mhz 20", "--delay-spread-ns: It is missing")]
    [InlineData($"{Eva} --delay-spread-ns 30", "--delay-spread-ns: The delays of eva are fixed")]
    [InlineData("--profile 0,0,10,-3 --bandwidth-mhz 20 --delay-spread-ns 30", "--delay-spread-ns: A table's delays are fixed")]
    [InlineData($"{Eva} --subcarriers 10000", "--subcarriers: It must be a whole number from 1 to 8192")]
    [InlineData($"{Eva} --mapping eesm", "--eesm-beta: It is missing")]
    [InlineData($"{Eva} --eesm-beta 2", "--eesm-beta: It belongs to the mapping eesm")]
    [InlineData($"{Eva} --mapping eesm --eesm-beta 1 --required-snr-db 20", "--subcarriers: It is missing. Under so sharp")]
    [InlineData(
        $"{Eva} --mapping eesm --eesm-beta 2 --repetitions 2 --repetition-gap 0 --harq incremental",
        "--harq: Incremental")]
    [InlineData($"{Eva} --model nakagami --m 2", "--profile: Its taps are Rayleigh's")]
    [InlineData(
        "--profile tdl-d --delay-spread-ns 9 --bandwidth-mhz 5 --model rice --k-factor 1",
        "--profile: It has a line of sight")]
    [InlineData($"{Eva} --hops 2", "--hop-mhz: It is missing")]
    [InlineData("--hops 2 --hop-mhz 5", "--hop-mhz: With no profile")]
    [InlineData("--mapping mean", "--mapping: It belongs to a message's subcarriers")]
    [InlineData("--repetitions 3", "--repetition-gap: It is missing")]
    [InlineData("--repetitions 3 --repetition-gap 0.0005", "--repetition-gap: 3 tries outlast their message's period")]
    [InlineData("--harq chase", "--harq: It belongs to repeated tries")]
    [InlineData("--branch-matrix 1,0.9,0.1,0.9,1,0.9,0.1,0.9,1", "--branch-matrix: It is not positive semidefinite")]
    [InlineData("--branch-matrix 1,0.5,0.4,1", "--branch-matrix: It must be symmetric")]
    [InlineData("--branch-matrix 2,0.5,0.5,1", "--branch-matrix: Its diagonal must be 1")]
    [InlineData("--branch-matrix 1,0.5,0.5,1 --branches 3", "--branch-matrix: It has 2 rows, and there are 3 branches")]
    [InlineData("--branches 2 --branch-correlation 0.3 --antenna-case high", "--branch-correlation: It sets the same thing as")]
    [InlineData("--branches 2 --branch-gains-db 0,1,2", "--branch-gains-db: It must list one gain for each branch")]
    [InlineData("--antenna-case high", "--antenna-case: It belongs to several antennas")]
    [InlineData("--interferer-db 3 --transmit-antennas 2", "--interferer-db: It is modelled for one transmit antenna")]
    [InlineData("--los-angle-deg 30", "--los-angle-deg: It belongs to a line of sight")]
    [InlineData($"{Eva} --branches 64 --transmit-antennas 64", "--transmit-antennas: The link has")]
    [InlineData($"{Eva} --method exact", "a delay profile")]
    [Trait("Category", "Slow")]
    public void BadInputNamesItsCause(string flags, string cause)
    {
        Outcome outcome = Outcome.Of($"{Fades} {flags}");
        Assert.Equal(2, outcome.Code);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--repetitions 1 --repetition-gap 0.0001 --harq incremental --required-snr-db 3 --hops 1 --transmit-antennas 1")]
    [InlineData("--antenna-case low --branch-gains-db 0,0")]
    [InlineData("--branch-matrix 1,0,0,1")]
    [InlineData("--combining mmse")]
    [Trait("Category", "Slow")]
    public void ALinkThatNeedsNoneOfItKeepsItsMethodAndItsBits(string flags)
    {
        foreach (string job in (string[])[$"{Fades} --paths 3e4", "ccdf --rate 1 --threshold 1 --horizon 1 --steps 9"])
        {
            string ResultsOf(string more) => $"{Outcome.Done($"{job} --branches 2 {more} --format json").Json["results"]}";
            Assert.Equal(ResultsOf(""), ResultsOf(flags));
        }
    }

    [Theory]
    [InlineData("0 0\n30.5 -1.5\n150 -9\n")]
    [InlineData("\uFEFFDelay (ns),Power (dB)\r\n0,0\r\n30.5,-1.5\r\n150,-9\r\n\r\n")]
    [InlineData("# Power delay profile of hall 2, for us\n# delay_ns power_db\n0.0e+00 0\n3.05e+01 -1.5\n1.5e+02 -9 # last")]
    [InlineData("Verzögerung [ns];Leistung [dB]\n0;0\n30,5;\u22121,5\n150;-9")]
    [InlineData("Tap #\tDelay [ns]\tPower [dB]\tFading\n1\t0\t0\tRayleigh\n2\t30.5\t-1.5\tRayleigh\n3\t150\t-9\tRayleigh")]
    [InlineData(",delay,power\n0,0,0\n1,30.5,-1.5\n2,150,-9")]
    [InlineData("\"delay\",\"power\"\n\"0\",\"0\"\n\"30.5\",\"-1.5\"\n\"150\",\"-9\"")]
    [InlineData("0,30.5,150\n0,-1.5,-9")]
    public void AProfileIsReadAsPeopleSaveIt(string text)
    {
        var expected = DelayProfile.FromTaps([0, 30.5, 150], [0, -1.5, -9]);
        Assert.Equal(expected, DelayProfile.Read(scratch.Write("taps.csv", text)));
        byte[] wide = [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(text.Trim('\uFEFF'))];
        Assert.Equal(expected, DelayProfile.Read(scratch.Write("wide.txt", wide)));
    }

    [Theory]
    [InlineData("0 0\n3e-8 -1\n1.5e-7 -9", "seem to be in seconds, microseconds")]
    [InlineData("0 0\n0.03 -1\n2.51 -9", "seem to be in seconds, microseconds")]
    [InlineData("delay (µs),power (dB)\n0,0\n1,-1\n5,-9", "gives the delays in µs")]
    [InlineData("# delay_us power_db\n0 0\n1 -1\n50 -9", "gives the delays in us")]
    [InlineData("delay [s],power\n0,0\n1,-1", "gives the delays in s")]
    [InlineData("0 1\n30 0.5\n150 0.1", "seem to be linear")]
    [InlineData("delay ns,power (linear)\n0,10\n30,5", "gives linear powers")]
    [InlineData("0 0\n-1 30\n-9 150", "must be the first column")]
    [InlineData("power,delay\n9,0\n5,30", "must be the first column")]
    [InlineData("0 0\n30\n150 -9", "Line 2 must hold")]
    [InlineData("0,#N/A\n30,-1", "Line 1 must hold")]
    [InlineData("#N/A,0\n30,-1", "Line 1 must hold")]
    [InlineData("0 0\n30 NaN", "The power of tap 2")]
    [InlineData("delay,power\n", "It holds no taps")]
    public void AProfileInOtherUnitsOrDamagedIsRefused(string text, string cause) =>
        Assert.Contains(
            cause, Check.Refused("profile", () => DelayProfile.Read(scratch.Write("taps.csv", text))), StringComparison.Ordinal);

    [Theory]
    [InlineData("1 0.5\n0.5 1\n")]
    [InlineData("\uFEFF1;0,5\r\n0,5;1\r\n")]
    [InlineData("# measured\n1.000000000000000000e+00,5.0e-01\n5.0e-01,1.0e+00")]
    [InlineData(",0,1\n0,1.0,0.5\n1,0.5,1.0")]
    [InlineData("0,1\n1.0,0.5\n0.5,1.0")]
    [InlineData(",rx1,rx2\nrx1,1,0.5\nrx2,0.5,1")]
    [InlineData("R = [1 0.5; 0.5 1];")]
    [InlineData("[[1.  0.5]\n [0.5 1. ]]")]
    [InlineData("[[1, 0.5], [0.5, 1]]")]
    [InlineData(" (1.0e+00+0.0e+00j)  (5.0e-01+0.0e+00j)\n (5.0e-01-0.0e+00j)  (1.0e+00+0.0e+00j)")]
    public void AMatrixIsReadAsPeopleSaveIt(string text) =>
        Assert.Equal([1, 0.5, 0.5, 1], MatrixFile.Read(scratch.Write("matrix.txt", text)).Entries);

    [Theory]
    [InlineData("1 0.5\n0.5", "It must be square")]
    [InlineData("1 0.5 0.2\n0.5 1 0.5", "It must be square")]
    [InlineData("1 0.3+0.4i\n0.3-0.4i 1", "complex number")]
    [InlineData("1 0.5\n0.5 one", "Line 2 must hold")]
    [InlineData("", "It holds no numbers")]
    public void ADamagedMatrixIsRefused(string text, string cause) =>
        Assert.Contains(
            cause,
            Check.Refused("branch-matrix", () => MatrixFile.Read(scratch.Write("matrix.txt", text))),
            StringComparison.Ordinal);

    [Fact]
    public void AnOutputNeverReplacesAProfile()
    {
        string path = scratch.Write("taps.csv", "0,0\n30,-3");
        Outcome outcome = Outcome.Of($"simulate {Moving} --horizon 1 --steps 9 --profile {path} --bandwidth-mhz 5 --out {path}");
        Assert.Contains("would be lost", outcome.Error, StringComparison.Ordinal);
        Assert.Equal("0,0\n30,-3", File.ReadAllText(path));
    }

    [Fact]
    public void TheLibraryBuildsTheChannelThatTheFlagsDo()
    {
        Channel moving = Channel.Rayleigh(1, Spectrum.Clarke(Spectrum.DopplerHzOf(30, 3.5)));
        Channel built = moving.WithProfile(DelayProfile.Standard(StandardProfile.TdlD, 30), 20).WithLineOfSightAngle(10)
            .WithMapping(Mapping.Eesm, 3, 2).WithBranchMatrix([1, 0.2, 0.2, 1]).WithBranchGains([0, -3]).WithTransmitAntennas(2)
            .WithRepetitions(2, 1e-4, Harq.Separate).WithHops(3, 5);
        Channel bound = ChannelOf(
            $"{Moving} --profile TDL-D --delay-spread-ns 30 --bandwidth-mhz 20 --los-angle-deg 10 "
            + "--mapping eesm --required-snr-db 3 "
            + "--eesm-beta 2 --branch-matrix 1,0.2,0.2,1 --branch-gains-db 0,-3 --transmit-antennas 2 --repetitions 2 "
            + "--repetition-gap 1e-4 --harq separate --hops 3 --hop-mhz 5");
        Assert.Equal(Levels(bound, 3, 2), Levels(built, 3, 2));
        Assert.Equal(
            $"{ChannelOf($"{Moving} --branches 2 --antenna-case high --interferer-db 4")}",
            $"{moving.WithBranches(2).WithAntennaCase(AntennaCase.High).WithInterferer(4)}");
    }
}
