namespace FastFade.Bench.Common;

/// <summary>Input that the tool cannot use. The message names the cause.</summary>
internal sealed class BadInputException(string message) : Exception(message);
