using System.Collections;
using System.Text.Json.Serialization;
using FastFade.Core.Catalogue;
using FastFade.Core.Channels;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Laws;
using FastFade.Core.Shadowing;

namespace FastFade;

/// <summary>A fading channel: the random law of the received signal in time.</summary>
/// <remarks>The envelope is X and the power is R = X². Any consistent units of time and amplitude will do.</remarks>
public abstract partial class Channel
{
    private protected Channel(ChannelModel model, Link link)
    {
        Model = model;
        Link = link;
    }

    /// <summary>The family that the channel was built from.</summary>
    public ChannelModel Model { get; }

    /// <summary>Ω, the long-run mean power of one branch, and its median under shadowing.</summary>
    /// <remarks>It is infinite where a component does not revert.</remarks>
    [JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
    public double MeanPower { get; private protected init; }

    /// <summary>
    /// B = 2k, the rate at which the scattered power decorrelates. Null under a spectrum, with no fast fading, or where I
    /// and Q differ in k.
    /// </summary>
    public double? Rate => HasFastFading ? Dynamics.Rate : null;

    /// <summary>Rice's linear K, Hoyt's q or Nakagami's m. Null for the other models.</summary>
    public double? Shape { get; private protected init; }

    /// <summary>The in-phase component I. Null for Nakagami, and with a spectrum, branches or shadowing.</summary>
    public virtual Component? InPhase => Link.Branches == 1 && HasFastFading ? Dynamics.Pair?.InPhase : null;

    /// <summary>The quadrature component Q. Null where <see cref="InPhase"/> is.</summary>
    public virtual Component? Quadrature => InPhase is null ? null : Dynamics.Pair?.Quadrature;

    /// <summary>The Doppler spectrum of the scattering. Null for an exponential correlation.</summary>
    public Spectrum? Spectrum => Link.Spectrum;

    /// <summary>The line of sight's own Doppler shift.</summary>
    public double LineOfSightDopplerHz => Link.LineOfSightDopplerHz;

    /// <summary>The number of antennas.</summary>
    public int Branches => Link.Branches;

    /// <summary>How their signals are combined.</summary>
    public Combining Combining => Link.Combining;

    /// <summary>The subcarriers at which a message's band is seen. It is 1 for a flat channel.</summary>
    public int Subcarriers => Wideband?.Band.Subcarriers ?? 1;

    /// <summary>The correlation of any two branches' complex gains. That of their scattered powers is its square.</summary>
    public double BranchCorrelation => Link.Correlation;

    /// <summary>The deviation of a lognormal local mean, in dB. It is 0 where there is none.</summary>
    public double ShadowingDb => Link.ShadowingDb;

    /// <summary>The quantiles that <see cref="WithLocalMean"/> or a fit gave the local mean. Null where there are none.</summary>
    public IReadOnlyList<double>? LocalMeanDb => (Link.Curve as LocalMeanQuantiles)?.Decibels;

    /// <summary>
    /// The time that <see cref="WithShadowingTime"/> gave the local mean. Null where it is frozen, and for rain.
    /// </summary>
    public double? ShadowingTime => Link.Motion?.Time;

    /// <summary>The long-run law of the envelope.</summary>
    /// <remarks>
    /// There is none where a component does not revert. It has no closed form under shadowing, nor with branches that are
    /// selected, correlated or Hoyt's. Its moments are then NaN, and its functions throw an <see cref="ArgumentException"/> that
    /// says why.
    /// </remarks>
    public EnvelopeLaw StationaryLaw
    {
        get
        {
            EnvelopeLaw Law() => LawAt(0, Start.Stationary);
            return double.IsFinite(MeanPower) && Dynamics.ClosedLaw is not null ? Law() : new UnknownLaw(Law);
        }
    }

    /// <summary>The channel's equations, which are all that a method sees of it.</summary>
    internal abstract ChannelDynamics Dynamics { get; }

    /// <summary>Those of the model alone: one antenna, with no shadowing and an exponential correlation.</summary>
    internal abstract MarkovDynamics Branch { get; }

    /// <summary>Its spectrum, its antennas and its shadowing.</summary>
    internal Link Link { get; }

    /// <summary>The gains of its subcarriers and arrays. Null for a flat channel with like branches.</summary>
    internal abstract WidebandLink? Wideband { get; }

    /// <summary>The channel where the local mean is at its median.</summary>
    internal Channel Unshadowed => field ??= Link.WithoutShadowing() is var bare && bare != Link ? FastFadingUnder(bare) : this;

    /// <summary>
    /// The same channel with a local mean that stays as it is. Each sample has the same law. It is not for rain.
    /// </summary>
    internal Channel Frozen => Link.Motion is null ? this : With(Link with { Motion = null });

    /// <summary>False where the level is the local mean alone.</summary>
    internal bool HasFastFading => Model is not (ChannelModel.Steady or ChannelModel.Rain);

    /// <summary>
    /// Whether a fade is a stay of the local mean's score below some value, and that score is a Markov process.
    /// </summary>
    internal bool IsMarkovScore => !HasFastFading && Link.Motion?.Shape == ShadowingSpectrum.Exponential;

    /// <summary>
    /// Whether the solvers that sample nothing can take it: by itself, at each frozen local mean, or by its score.
    /// </summary>
    internal bool ReducesToMarkov => Link.Motion is null ? Unshadowed.IsMarkov : IsMarkovScore;

    /// <summary>
    /// The spectrum of the one smooth process that makes its fades. Where it has none, they are counted in slots.
    /// </summary>
    internal Spectrum? SpectrumOfFades => (Link.Motion, HasFastFading) switch
    {
        (null, _) => Link.Spectrum,
        (_, true) => null,
        (var motion, false) => motion.Spectrum,
    };

    /// <summary>Null unless its paths are those of a whole 2m, with their powers mapped to its own m.</summary>
    internal virtual PowerMap? Map => null;

    /// <summary>The channel with the whole 2m that its paths are drawn from. Its correlations have a closed form.</summary>
    internal Channel OfDrawnShape => Map is not { } map
        ? this
        : Of(Model, setting => setting.Parameter is Parameter.M or Parameter.Beta ? map.DrawnM : ValueOf(setting), Link);

    /// <summary>Null unless it comes from a fit.</summary>
    internal FitOrigin? Origin { get; private set; }

    /// <summary>A channel with the same envelope, whose spectrum has its middle at 0 Hz.</summary>
    internal Channel AtBaseband => Link.Spectrum is { CentreHz: not 0 } ? With(Gaussian!.AtBaseband.Link) : this;

    /// <summary>The flat channel between one pair of its antennas.</summary>
    internal Channel OneBranch => With(Link.WithOneBranch());

    /// <summary>
    /// The channel as stationary Gaussian processes. Null where it is stepped with a 2m that is not whole, or where a component
    /// does not revert.
    /// </summary>
    internal GaussianLink? Gaussian => double.IsInteger(2 * DrawnBranch.HalfDimension) && double.IsFinite(MeanPower)
        ? new(DrawnBranch, Link, Wideband) { Map = Map }
        : null;

    /// <summary>Where 2m is not whole and no map is needed: the independent powers that are stepped, and their number.</summary>
    internal (SquareRootProcess Power, int Count)? SteppedPowers => (Gaussian, Branch.Power) switch
    {
        (null, { } power) => Unshadowed.Dynamics is SquareRootProcess merged ? (merged, 1) : (power, Link.Branches),
        _ => null,
    };

    /// <summary>The branch whose paths are drawn, before any <see cref="Map"/>.</summary>
    internal virtual MarkovDynamics DrawnBranch => Branch;

    /// <summary>Whether its gain has I and Q, and not just a power.</summary>
    internal bool HasPhase => Branch.Pair is not null;

    /// <summary>Whether its next sample depends on a state of one or two numbers alone.</summary>
    internal bool IsMarkov => Dynamics is MarkovDynamics;

    /// <summary>Its dynamics, for code that follows a Markov state. Any others are refused, by what makes them so.</summary>
    internal MarkovDynamics Markov => RequireMarkov("Stepping a path", "A GainGenerator simulates any channel");

    /// <summary>The numbers that it was built from, in the catalogue's order for its model.</summary>
    internal abstract ReadOnlySpan<double> Values { get; }

    /// <summary>This channel at each of some antennas, combined. The mean power and levels in dB stay those of one.</summary>
    /// <param name="branches">The antennas, from 1 to 64.</param>
    /// <param name="combining">How their signals are combined.</param>
    /// <param name="correlation">That of any two branches' complex gains, from 0 to 1. They share the line of sight.</param>
    public Channel WithBranches(int branches, Combining combining = Combining.MaximalRatio, double correlation = 0) =>
        WithLink(link => link with { Branches = branches, Combining = combining, Correlation = correlation });

    /// <summary>This channel times a lognormal local mean, which is the same in every branch.</summary>
    /// <remarks>It is frozen within a window, unless <see cref="WithShadowingTime"/> moves it.</remarks>
    /// <param name="sigmaDb">The local mean's deviation, from 0 to 30 dB. Its median is the mean power.</param>
    public Channel WithShadowing(double sigmaDb) => With(Link with { ShadowingDb = sigmaDb, Curve = null });

    /// <summary>This channel times a local mean of any law, in the place of a lognormal one.</summary>
    /// <param name="quantilesDb">
    /// The local mean over the mean power, in dB, at 2 to 201 evenly spaced normal scores from −3 to 3. A smooth curve follows
    /// them, and goes on straight past both ends.
    /// </param>
    public Channel WithLocalMean(ReadOnlySpan<double> quantilesDb) =>
        With(Link with { ShadowingDb = 0, Curve = new LocalMeanQuantiles(quantilesDb) });

    /// <summary>This channel with a local mean that moves. It must have one already.</summary>
    /// <param name="correlationTime">
    /// T, the lag at which the correlation of the local mean's normal score is 1/e. Along a route it is the decorrelation
    /// distance over the speed.
    /// </param>
    /// <param name="spectrum">How that correlation falls.</param>
    public Channel WithShadowingTime(double correlationTime, ShadowingSpectrum spectrum = ShadowingSpectrum.Exponential) =>
        WithLink(link => link with { Motion = new(correlationTime, spectrum) });

    /// <summary>The law of the envelope at <paramref name="time"/> after <paramref name="start"/>.</summary>
    public EnvelopeLaw LawAt(double time, Start start)
    {
        Dynamics.Check(start);
        return Dynamics.LawAt(Require.NonNegative(time, "The time"), start);
    }

    /// <summary>The covariance of the power at <paramref name="time"/> with the power <paramref name="lag"/> later.</summary>
    public double PowerAutocovariance(double lag, double time = 0, Start start = default)
    {
        Dynamics.Check(start);
        Require.That(Map is null || lag == 0, "m", "The covariance has a closed form only where 2m is whole. Simulate it.");
        return Dynamics.PowerAutocovariance(Require.NonNegative(lag, "The lag"), Require.NonNegative(time, "The time"), start);
    }

    /// <summary>The correlation coefficient of the power across <paramref name="lag"/>, in the long run.</summary>
    public double PowerAutocorrelation(double lag)
    {
        double variance = PowerAutocovariance(0);
        return variance > 0 ? PowerAutocovariance(lag) / variance : 1;
    }

    /// <inheritdoc/>
    public sealed override string ToString()
    {
        static string Shown((Setting Setting, object? Value) each) => each.Value switch
        {
            double number => $"{each.Setting.Name} {Require.Show(number, 7)}",
            double[] => $"{each.Setting.Name} table",
            var other => $"{each.Setting.Name} {other}",
        };
        return $"{Model}: {string.Join(", ", Settings().Select(Shown))}";
    }

    /// <summary>The channel of any model, from the value of each of its numbers. Null takes a number's default.</summary>
    internal static Channel Of(ChannelModel model, Func<NumberSetting, double?> valueOf, Link? link = null) =>
        new ModelChannel(model, valueOf, link ?? Link.None);

    /// <summary>The same channel, as the result of a fit.</summary>
    internal Channel From(FitOrigin? origin)
    {
        Channel fitted = With(Link);
        fitted.Origin = origin;
        return fitted;
    }

    /// <summary>The channel with a change to its link. Where it comes from a fit, the fit's replicates change alike.</summary>
    internal Channel WithLink(Func<Link, Link> change)
    {
        Channel Changed(Channel one) => one.With(change(one.Link));
        Channel changed = Changed(this);
        changed.Origin = Origin is null || changed.Link == Link ? Origin : Origin with
        {
            Replicates = [.. Origin.Replicates.Select(Changed)],
            AsFitted = Origin.AsFitted ?? With(Link),
        };
        return changed;
    }

    /// <summary>The settings of its link, with the number of subcarriers that it has.</summary>
    internal IEnumerable<(Setting Setting, object? Value)> SettingsOfLink() => Link.Settings(Wideband?.Band.Subcarriers);

    /// <summary>The settings that it was built from, but for its model, with their values.</summary>
    internal IEnumerable<(Setting Setting, object? Value)> Settings()
    {
        IEnumerable<NumberSetting> own = ChannelSettings.Of(Model).Where(setting => ValueOf(setting) is not null);
        return own.Select(setting => ((Setting)setting, (object?)ValueOf(setting))).Concat(SettingsOfLink());
    }

    /// <summary>
    /// Its dynamics where they are Markov. Otherwise it refuses them for something, and says what works instead.
    /// </summary>
    internal MarkovDynamics RequireMarkov(string what, string instead) =>
        Dynamics as MarkovDynamics ?? throw (Link.Settings().FirstOrDefault().Setting ?? ChannelSettings.Model).Refusal(
            $"{what} cannot take this: {Dynamics.WhyNotMarkov}. {instead}.");

    /// <summary>Its I and Q, where they are Markov. Otherwise it refuses them, in the name of an argument.</summary>
    internal GaussianPair RequirePair(string argument) =>
        Dynamics.Pair ?? throw Require.Refusal(argument, $"This cannot take the channel: {Dynamics.WhyNoPair}.");

    /// <summary>Refuses a channel with a component that does not revert, for something that needs a stationary law.</summary>
    internal void RequireStationary(string what)
    {
        if (!double.IsFinite(MeanPower))
        {
            ComponentSettings part = Branch.Parts[0].ReversionRate == 0 ? ChannelSettings.InPhase : ChannelSettings.Quadrature;
            throw part.ReversionRate.Refusal($"{what} needs a channel that settles, and at 0 it never does. Make it positive.");
        }
    }

    /// <summary>The value of one of the model's own numbers, or null for any other.</summary>
    internal abstract double? ValueOf(NumberSetting setting);

    /// <summary>The value of a number that is the model's own or follows from its equations, or else null.</summary>
    internal double? Resolved(NumberSetting setting)
    {
        if (setting == ChannelSettings.Power)
        {
            return MeanPower;
        }

        if (setting == ChannelSettings.Rate)
        {
            return Rate;
        }

        return ValueOf(setting) ?? (InPhase is null ? null : ValueIn(Dynamics.Pair, setting));
    }

    /// <summary>Whether two channels give the same paths. Rayleigh's is the same as Beckmann's with its equations.</summary>
    internal bool IsSameAs(Channel other)
    {
        if (Model == other.Model)
        {
            return (Link == other.Link || ListsTheSameLink(other)) && Values.SequenceEqual(other.Values);
        }

        return InPhase is not null
            && (InPhase, Quadrature, MeanPower, Shape) == (other.InPhase, other.Quadrature, other.MeanPower, other.Shape);
    }

    private Channel With(Link link) => Of(Model, ValueOf, link);

    /// <summary>Its fast fading on a link with no local mean. A model that has one of its own gives way to another.</summary>
    private Channel FastFadingUnder(Link link) => Model switch
    {
        ChannelModel.GammaGamma => Of(ChannelModel.Nakagami, MeanPower, Branch.Rate, Branch.HalfDimension, link),
        ChannelModel.Rain => Steady(MeanPower),
        _ => With(link),
    };

    /// <summary>The value of one of the six parameters of a pair's equations, or else null.</summary>
    private static double? ValueIn(GaussianPair? pair, NumberSetting setting) => setting.Parameter switch
    {
        Parameter.K1 => pair?.InPhase.ReversionRate,
        Parameter.Theta1 => pair?.InPhase.Mean,
        Parameter.Beta1 => pair?.InPhase.Volatility,
        Parameter.K2 => pair?.Quadrature.ReversionRate,
        Parameter.Theta2 => pair?.Quadrature.Mean,
        Parameter.Beta2 => pair?.Quadrature.Volatility,
        _ => null,
    };

    /// <summary>A link that was read from a file names what its original left to a default, such as the subcarriers.</summary>
    private bool ListsTheSameLink(Channel other)
    {
        static object?[] Flattened(Channel channel) =>
            [.. channel.SettingsOfLink().SelectMany(each => (object?[])[each.Setting, each.Value])];
        return StructuralComparisons.StructuralEqualityComparer.Equals(Flattened(this), Flattened(other));
    }
}
