namespace FastFade.Bench;

/// <summary>Prints a study's table, a row at a time, in the form that the manual holds it.</summary>
internal static class Markdown
{
    public static void Header(params string[] titles)
    {
        Row(titles);
        Row(Array.ConvertAll(titles, _ => "---"));
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
