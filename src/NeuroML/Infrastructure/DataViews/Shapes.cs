using Kind = Microsoft.ML.SchemaShape.Column.VectorKind;

namespace NeuroML;

/// <summary>Checks of the columns that a stage is given. The same checks serve before fitting and after.</summary>
internal static class Shapes
{
    public static SchemaShape.Column? Find(this SchemaShape shape, string name) =>
        shape.Where(column => column.Name == name).Select(column => (SchemaShape.Column?)column).FirstOrDefault();

    public static bool Has(this SchemaShape shape, string name, string annotation) =>
        shape.Find(name)?.Annotations.Find(annotation) is not null;

    /// <summary>Returns a column that a stage needs, or refuses the input.</summary>
    /// <param name="shape">The input.</param>
    /// <param name="stage">The stage that the message names.</param>
    /// <param name="name">The column's name.</param>
    /// <param name="expected">The type that it must have, in words.</param>
    /// <param name="fits">It says whether a column has that type.</param>
    /// <param name="cure">What the user should do if the column is absent or wrong.</param>
    public static SchemaShape.Column Require(
        this SchemaShape shape,
        Stage stage,
        string name,
        string expected,
        Func<SchemaShape.Column, bool> fits,
        string cure
    )
    {
        SchemaShape.Column? found = shape.Find(name);
        if (found is { } column && fits(column))
        {
            return column;
        }

        string actual = found is { } wrong ? Describe(wrong) : "none";
        throw new InvalidInputException($"`{stage.Id}` needs a column `{name}` of {expected}, and found {actual}. {cure}");
    }

    public static bool IsVectorOf(this SchemaShape.Column column, DataViewType item) =>
        column.Kind != Kind.Scalar && column.ItemType.Equals(item);

    private static string Describe(SchemaShape.Column column) =>
        (column.IsKey ? "a key" : column.ItemType.ToString())
        + column.Kind switch
        {
            Kind.Scalar => "",
            Kind.Vector => " vectors",
            _ => " vectors of varying size",
        };
}
