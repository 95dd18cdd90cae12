using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace NeuroML.Reports;

/// <summary>
/// Markup that is safe to put in a page. Only the literal parts of a template are markup: whatever fills a hole is escaped, unless it is
/// such markup already.
/// </summary>
internal sealed class Html
{
    private readonly string _markup;

    private Html(string markup) => _markup = markup;

    public static Html None { get; } = new("");

    public static Html Markup(ref Template template) => new(template.Text.ToString());

    public static Html Style(string resource)
    {
        using StreamReader style = new(typeof(Html).Assembly.GetManifestResourceStream(resource)!);
        return new($"<style>{style.ReadToEnd()}</style>");
    }

    public static Html Page(string title, params IEnumerable<Html> body)
    {
        return Markup(
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <link rel="icon" href="data:,"><title>{title}</title>{Style("report.css")}</head>
            <body><header><p class="note">{Product.Disclaimer}</p><h1>{title}</h1></header>
            {body}
            <footer class="note">NeuroML {Product.Version}. {Product.Disclaimer}</footer></body></html>

            """
        );
    }

    public static Html Section(string heading, params IEnumerable<Html> content) =>
        Markup($"<section><h2>{heading}</h2>{content}</section>\n");

    public static Html Join(params IEnumerable<Html> parts) => Markup($"{parts}");

    public static Html Note(string text) => Markup($"<p class=\"note\">{text}</p>");

    public static Html Figure(string caption, params IEnumerable<Html> content) =>
        Markup($"<figure>{content}<figcaption>{caption}</figcaption></figure>");

    public static Html Row(params IEnumerable<Html> figures) => Markup($"<div class=\"row\">{figures}</div>");

    /// <summary>Each row's first cell names it.</summary>
    public static Html Grid(IEnumerable<string> headings, IEnumerable<IEnumerable<object?>> rows, string kind = "")
    {
        Html head = Markup($"<thead><tr>{headings.Select(heading => Markup($"<th>{heading}</th>"))}</tr></thead>");
        Html body = Markup($"<tbody>{rows.Select(row => Markup($"<tr>{row.Select(Cell)}</tr>\n"))}</tbody>");
        return Markup($"<div class=\"wide\"><table class=\"{kind}\">{head}{body}</table></div>");

        static Html Cell(object? cell, int column) => column == 0 ? Markup($"<th>{cell}</th>") : Markup($"<td>{cell}</td>");
    }

    public override string ToString() => _markup;

    [InterpolatedStringHandler]
    public readonly struct Template(int literalLength, int formattedCount)
    {
        public StringBuilder Text { get; } = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string markup) => Text.Append(markup);

        public void AppendFormatted(object? value, string? format = null) =>
            Text.Append(
                value switch
                {
                    Html safe => safe._markup,
                    IEnumerable<Html> parts => string.Concat(parts),
                    IFormattable number => WebUtility.HtmlEncode(number.ToString(format, CultureInfo.InvariantCulture)),
                    _ => WebUtility.HtmlEncode(value?.ToString()),
                }
            );
    }
}
