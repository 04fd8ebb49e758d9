namespace FastFade.Cli.Output;

/// <summary>The forms in which a result is printed.</summary>
internal enum Format
{
    Table,
    Json,
    Csv,
}
