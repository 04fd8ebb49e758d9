using System.Text.Json;

namespace FastFade.Native.Interop;

/// <summary>Spells names as the header and Python do.</summary>
internal static class Names
{
    /// <summary>A setting's name or an argument's, as k_factor for k-factor or kFactor.</summary>
    public static string InC(string name) => JsonNamingPolicy.SnakeCaseLower.ConvertName(name.Replace('-', '_'));
}
