using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace NeuroML.Evaluation;

/// <summary>
/// A few landmarks of each training recording, which a model's card keeps so that it can know them again. No signal can be rebuilt from
/// them.
/// </summary>
internal static class TrainingMarks
{
    public const string Key = "training_landmarks";

    private const int Each = 16;
    private const int LeastShared = 3;

    public static JsonNode Write(Cohort cohort, RawSurvey[] surveys, Duplicates duplicates)
    {
        HashSet<ulong> common =
        [
            .. RawSurvey
                .Shared(surveys)
                .Where(same => same.DistinctBy(mark => duplicates.Person(cohort.Entries[mark.Row].Subject)).Count() > 1)
                .Select(same => same[0].Hash),
        ];
        return JsonText.Array(
            surveys
                .Select(survey => survey.Landmarks.Select(mark => mark.Hash).Where(hash => !common.Contains(hash)).Take(Each).ToArray())
                .Where(hashes => hashes.Length > 0)
                .Select(hashes => Convert.ToBase64String(MemoryMarshal.AsBytes(hashes.AsSpan())))
                .Order(StringComparer.Ordinal)
        );
    }

    /// <summary>Warns of the recordings that a model was trained on.</summary>
    public static IEnumerable<Finding> Check(JsonObject card, Cohort cohort, RawSurvey[] surveys)
    {
        if (card[Key] is not JsonArray stored)
        {
            return [new Finding("overlap", "The model does not know its training recordings, so nothing shows that these are new ones.")];
        }

        ulong[][] known = [.. stored.Select(text => MemoryMarshal.Cast<byte, ulong>(Convert.FromBase64String((string)text!)).ToArray())];
        ILookup<ulong, ulong[]> owners = known
            .SelectMany(own => own.Select(hash => (hash, own)))
            .ToLookup(mark => mark.hash, mark => mark.own);
        string[] seen =
        [
            .. cohort
                .Entries.Where(
                    (_, row) =>
                        surveys[row]
                            .Landmarks.SelectMany(mark => owners[mark.Hash])
                            .CountBy(own => own)
                            .Any(shared => shared.Value >= Math.Min(LeastShared, shared.Key.Length))
                )
                .Select(entry => entry.File),
        ];
        return seen.Length == 0
            ? []
            :
            [
                new Finding(
                    "overlap",
                    Say(
                        $"The model was trained on {seen.Length} of these recordings, so the scores flatter it: "
                            + $"{Listed(seen, 4)}. Leave them out."
                    )
                ),
            ];
    }
}
