using System.Runtime.InteropServices;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;

namespace FastFade.Native.Interop;

/// <summary>fastfade_problem.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct ProblemFields : ISized
{
    public nuint Size;
    public byte* Model;
    public double Power, Rate, CoherenceTime, DopplerHz, KFactor, Q, M, K1, Theta1, Beta1, K2, Theta2, Beta2, StartI, StartQ;
    public int StartCount, ThresholdInDb;
    public double Level, Horizon;
    public long Steps;
    public double SamplePeriod;
    public SettingFields* Settings;
    public nuint SettingCount;

    public static ReadOnlySpan<int> ReleasedSizes => [176];

    /// <summary>A setting's value for the binder: from the list of settings, or else from its own field.</summary>
    public readonly object? ValueOf(Setting setting) => new SettingList(Settings, SettingCount).Text(setting) ?? Field(setting);

    /// <summary>Whether a setting is given. Unlike <see cref="ValueOf"/>, it validates nothing.</summary>
    public readonly bool Has(Setting setting) => (setting.Name == "start" && StartCount != 0) || ValueOf(setting) is not null;

    /// <summary>A setting's name in the header. The struct has one field for both kinds of threshold.</summary>
    public readonly string Spell(Setting setting) =>
        setting == ProblemSettings.ThresholdDb && SettingCount == 0 ? "threshold" : Names.InC(setting.Name);

    /// <summary>Refuses a list that has a name which is no setting, or one that is set twice.</summary>
    public readonly void CheckSettings()
    {
        // A lambda cannot capture the struct that it is in.
        ProblemFields fields = this;
        new SettingList(Settings, SettingCount).Check(ProblemSettings.All, "A problem", each => fields.Field(each) is not null);
    }

    /// <summary>A field's value, or null where it is as fastfade_new_problem left it.</summary>
    private readonly object? Field(Setting setting) => setting.Name switch
    {
        "model" => Memory.Text(Model),
        "power" => Power == 1 || !ModelHas(setting) ? null : Power,
        "rate" => Memory.Number(Rate),
        "coherence-time" => Memory.Number(CoherenceTime),
        "doppler-hz" => Memory.Number(DopplerHz),
        "k-factor" => OfModel(setting, KFactor),
        "q" => OfModel(setting, Q),
        "m" => OfModel(setting, M),
        "k1" => OfModel(setting, K1),
        "theta1" => OfModel(setting, Theta1),
        "beta1" => OfModel(setting, Beta1),
        "k2" => OfModel(setting, K2),
        "theta2" => OfModel(setting, Theta2),
        "beta2" => OfModel(setting, Beta2),
        "start" => StartValues(),
        "threshold" => ThresholdInDb == 0 ? Memory.Number(Level) : null,
        "threshold-db" => ThresholdInDb == 0 ? null : Level,
        "horizon" => Memory.Number(Horizon),
        "steps" => Memory.Whole(Steps),
        "sample-period" => Memory.Number(SamplePeriod),
        _ => null,
    };

    /// <summary>A field of 0 counts as given only if the model has it and the struct has no list of settings.</summary>
    private readonly double? OfModel(Setting setting, double value) =>
        value != 0 || (SettingCount == 0 && ModelHas(setting)) ? value : null;

    /// <summary>False for an unknown model, whose name the binder refuses.</summary>
    private readonly bool ModelHas(Setting setting)
    {
        WordSetting<ChannelModel> names = ChannelSettings.Model;
        ChannelModel? model = ValueOf(names) is string name ? names.TryParse(name) : default(ChannelModel);
        return model is { } known && ChannelSettings.Of(known).Contains(setting);
    }

    private readonly double[]? StartValues() => StartCount switch
    {
        0 => null,
        1 => [StartI],
        2 => [StartI, StartQ],
        _ => throw Require.Refusal("start", $"The count of its values must be from 0 to 2, but is {StartCount}."),
    };
}
