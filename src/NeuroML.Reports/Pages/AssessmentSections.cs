using Microsoft.Data.Analysis;

namespace NeuroML.Reports;

/// <summary>The report's sections from the user's own assessors.</summary>
internal static class AssessmentSections
{
    public static Html Of(CohortResult result) => Join(result.Assessments.Select(named => Of(named.Key, named.Value)));

    private static Html Of(string name, Assessment assessment)
    {
        List<Html> parts = [];
        if (assessment.Summary.Length > 0)
        {
            parts.Add(Markup($"<p>{assessment.Summary}</p>"));
        }

        if (assessment.Values.Count > 0)
        {
            parts.Add(Grid(["", "Value"], assessment.Values.Select(value => new object[] { value.Key, Say($"{value.Value}") })));
        }

        if (assessment.Table is DataFrame table)
        {
            parts.Add(Grid(table.Columns.Select(column => column.Name), table.Rows.Select(row => row.Select(cell => Say($"{cell}")))));
        }

        // An assessor that gives only findings has them shown among the others.
        return parts.Count == 0 ? None : Section(name, parts);
    }
}
