namespace FastFade.Cli.Output;

/// <summary>Named values in order. A value is null, a string, a bool, a number, a list of values, or more fields.</summary>
internal sealed class Fields(params IEnumerable<KeyValuePair<string, object?>> fields)
    : OrderedDictionary<string, object?>(fields)
{
    public static Fields Named(string name, Estimate estimate) => new Fields { { "name", name } }.With(estimate);

    /// <summary>A row for each of the estimates that exist.</summary>
    public static Fields[] Named(params (string Name, Estimate? Value)[] rows) =>
        [.. rows.Where(row => row.Value is not null).Select(row => Named(row.Name, row.Value.GetValueOrDefault()))];

    public Fields With(string name, object? value)
    {
        Add(name, value);
        return this;
    }

    /// <summary>A copy that lacks some fields.</summary>
    public Fields Without(params string[] names) => new(this.ExceptBy(names, field => field.Key));

    /// <summary>These fields, followed by those of an estimate.</summary>
    public Fields With(Estimate estimate)
    {
        Add("value", estimate.Value);
        Add("error", estimate.Error);
        Add("lower", estimate.Lower);
        Add("upper", estimate.Upper);
        return this;
    }
}
