using System.Globalization;
using System.Numerics;

namespace NeuroML.Cli;

/// <summary>Adds options to a command. Each method returns the way to read its option from the parsed line.</summary>
internal static class Flag
{
    public static Func<ParseResult, string> Operand(this Command command, string name, string description)
    {
        Argument<string> argument = new(name) { Description = description, Arity = ArgumentArity.ZeroOrOne };
        command.Add(argument);
        return line => line.GetValue(argument) ?? throw Missing(command, name);
    }

    public static Func<ParseResult, string[]> Operands(this Command command, string name, string description)
    {
        Argument<string[]> argument = new(name) { Description = description, Arity = ArgumentArity.ZeroOrMore };
        command.Add(argument);
        return line => line.GetValue(argument) is [_, ..] given ? given : throw Missing(command, name);
    }

    public static Func<ParseResult, string?> Text(this Command command, string name, string value, string description) =>
        Add(command, new Option<string?>(name) { HelpName = value, Description = description });

    public static Func<ParseResult, string> Required(this Command command, string name, string value, string description) =>
        Add(
            command,
            new Option<string>(name)
            {
                HelpName = value,
                Description = description,
                Required = true,
            }
        )!;

    /// <summary>An option that may be given several times.</summary>
    public static Func<ParseResult, string[]> Texts(this Command command, string name, string value, string description)
    {
        Func<ParseResult, string[]?> read = Add(command, new Option<string[]>(name) { HelpName = value, Description = description });
        return line => read(line) ?? [];
    }

    public static Func<ParseResult, bool> Switch(this Command command, string name, string description) =>
        Add(command, new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    /// <summary>One of an enum's members, spelled as in pipeline files. The default is its first.</summary>
    /// <summary>It gives null if the option is absent. <paramref name="usual"/> is what the help then calls the default.</summary>
    public static Func<ParseResult, T?> Choice<T>(this Command command, string name, string description, T usual)
        where T : struct, Enum
    {
        Dictionary<string, T> choices = Enum.GetValues<T>().ToDictionary(choice => OptionType.Serialize(choice));
        Func<ParseResult, string?> read = command.Text(
            name,
            string.Join('|', choices.Keys),
            $"{description} The default is {OptionType.Serialize(usual)}."
        );
        return line =>
            read(line) is not { } text ? null
            : choices.TryGetValue(Yaml.Normalize(text), out T chosen) ? chosen
            : throw new InvalidInputException($"{name} has no choice {Quoted(text)}. There are: {Listed(choices.Keys)}.");
    }

    /// <summary>Unlike the stock parser, it takes no thousands separator, so that a decimal comma is never misread.</summary>
    public static Func<ParseResult, T?> Number<T>(this Command command, string name, string value, string description)
        where T : struct, INumber<T>
    {
        Func<ParseResult, string?> read = command.Text(name, value, description);
        bool whole = typeof(T) == typeof(int);
        return line =>
            read(line) is not { } text ? null
            : T.TryParse(text, whole ? NumberStyles.Integer : NumberStyles.Float, CultureInfo.InvariantCulture, out T number)
            && T.IsFinite(number)
                ? number
            : throw new InvalidInputException(
                $"{name} must be {(whole ? "a whole number below 2.1 billion" : "a number, with a point for decimals")}, "
                    + $"and is {Quoted(text)}."
            );
    }

    private static InvalidInputException Missing(Command command, string name) =>
        new($"`{command.Name}` needs {name}. See `neuroml {command.Name} --help`.");

    private static Func<ParseResult, T?> Add<T>(Command command, Option<T> option)
    {
        command.Add(option);
        return line => line.GetValue(option);
    }
}
