namespace FastFade.Core.Results;

/// <summary>Optional warnings, for use with the spread operator in a collection expression.</summary>
internal static class Warning
{
    /// <summary>The one sentence, or none where it does not apply.</summary>
    public static string[] When(bool applies, string sentence) => applies ? [sentence] : [];
}
