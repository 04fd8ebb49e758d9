using FastFade.Core.Text;
using OxyPlot;

namespace FastFade.Cli.Plots;

/// <summary>Panels under a title and a caption, as one SVG file.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="Caption">The problem or the channel that it shows.</param>
/// <param name="Rows">The panels, in rows from the top.</param>
internal sealed record Figure(string Title, string Caption, params Panel[][] Rows)
{
    /// <summary>Sizes in pixels. A lone panel suits a page of text, and several need more width and less height each.</summary>
    private const int LoneWidth = 760, SharedWidth = 1000, LoneHeight = 400, SharedHeight = 280;

    /// <summary>The places and the font sizes of the title and the caption, in pixels.</summary>
    private const int Margin = 16, TitleTop = 12, TitleSize = 16, CaptionTop = 38, CaptionSize = 11, LineHeight = 16, Gap = 6;

    /// <summary>A letter of the caption is at most about this wide.</summary>
    private const int LetterWidth = 7;

    public void Write(Stream file)
    {
        int width = Rows.Max(row => row.Length) > 1 ? SharedWidth : LoneWidth;
        int rowHeight = Rows.Length > 1 ? SharedHeight : LoneHeight;
        string[] caption = [.. Wrapped(TerminalSafeText.Of(Caption), letters: width / LetterWidth)];
        int top = CaptionTop + Gap + (LineHeight * caption.Length);
        int height = top + (Rows.Length * rowHeight);
        using SvgRenderContext svg = new(
            file, width, height, isDocument: true, new TextMeasurer(), OxyColors.White, useVerticalTextAlignmentWorkaround: true);
        void Text(string text, int y, int size, double weight) => svg.DrawText(
            new(Margin, y), text, OxyColors.Black, Panel.Font, size, weight, rotate: 0,
            HorizontalAlignment.Left, VerticalAlignment.Top, maxSize: null);

        // OxyPlot reads _{ and ^{ in a panel as subscripts and superscripts, so the user's text appears only here.
        Text(TerminalSafeText.Of(Title), TitleTop, TitleSize, FontWeights.Bold);
        foreach (var (index, line) in caption.Index())
        {
            Text(line, CaptionTop + (LineHeight * index), CaptionSize, FontWeights.Normal);
        }

        foreach (var (row, panels) in Rows.Index())
        {
            double each = (double)width / panels.Length;
            foreach (var (column, panel) in panels.Index())
            {
                panel.Draw(svg, new(column * each, top + (row * rowHeight), each, rowHeight));
            }
        }

        svg.Complete();
        svg.Flush();
    }

    private static IEnumerable<string> Wrapped(string text, int letters)
    {
        while (text.Length > letters && text.LastIndexOf(' ', letters) is > 0 and var end)
        {
            yield return text[..end];
            text = text[(end + 1)..];
        }

        yield return text;
    }

    /// <summary>The viewer picks the font, so text is measured as if it were a wide one.</summary>
    private sealed class TextMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.64 * fontSize * (text?.Length ?? 0), 1.2 * fontSize);
    }
}
