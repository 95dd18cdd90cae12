using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace NeuroML.Studio.Tests;

/// <summary>The page in Chromium, at the size of a laptop's screen.</summary>
public sealed class TourTests(Served served) : Scratch, IAsyncLifetime
{
    private readonly List<string> _faults = [];
    private IPlaywright? _playwright;
    private IBrowser? _browser;
    private IPage _page = null!;
    private Uri _address = served.Server.Address;

    public async ValueTask InitializeAsync()
    {
        string chromium = Environment.GetEnvironmentVariable("NEUROML_TEST_BROWSER") ?? "/usr/bin/chromium";
        Assert.SkipUnless(File.Exists(chromium), "There is no Chromium. Install it, or name one in NEUROML_TEST_BROWSER.");
        SetDefaultExpectTimeout(20_000);
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        _page = await _browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1366, Height = 768 },
            }
        );
        _page.PageError += (_, error) => _faults.Add(error);
        _page.Dialog += (_, dialog) => _faults.Add(dialog.Message);
        _page.Console += (_, message) =>
            _faults.AddRange(message.Type == "error" && !message.Text.Contains("422", StringComparison.Ordinal) ? [message.Text] : []);
        _page.Request += (_, request) =>
            _faults.AddRange(request.Url.StartsWith($"{_address}", StringComparison.Ordinal) ? [] : [request.Url]);
        await _page.GotoAsync($"{served.Server.Address}");
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
        Dispose();
        Assert.Empty(_faults);
    }

    [Fact]
    public async Task A_regression_shows_its_value_its_interval_and_its_reasons()
    {
        MLContext ml = new(1);
        Cohort cohort = StrokeSimulator.WriteCohort(
            Folder,
            new()
            {
                Subjects = 20,
                Seconds = 20,
                Effect = 3,
                ContinuousTarget = true,
            },
            cancellation: Cancellation
        );
        Pipeline pipeline = Pipeline.Load("linear").ForTask(PredictionTask.Regression);
        EegModel model = ml.TrainEeg(
            cohort,
            pipeline,
            new() { Repeats = 1 },
            new() { Audit = false, Explain = false },
            cancellation: Cancellation
        ).Model;
        model.Save(PathOf("model.zip"));
        EegPrediction expected = model.Predict(cohort.Only(0), cancellation: Cancellation)[0];
        await using StudioServer server = await StudioServer.StartAsync(ml, Folder, cancellation: Cancellation);
        _address = server.Address;

        await _page.GotoAsync($"{server.Address}");
        await _page.Locator("#recordings").SelectOptionAsync(cohort.Entries[0].File);

        await Expect(_page.Locator(".answer strong")).ToHaveTextAsync(FormattableString.Invariant($"{expected.Value:G3}"));
        await Expect(_page.Locator(".interval"))
            .ToContainTextAsync(FormattableString.Invariant($"The 90% interval is {expected.Low:G3} to {expected.High:G3}."));
        await Expect(_page.Locator(".timeline").GetByRole(AriaRole.Button)).ToHaveCountAsync(2);
        await _page.GetByText("Why?").ClickAsync();
        await Expect(_page.Locator(".answer h4")).ToContainTextAsync("What raises and lowers it");
        await Expect(_page.Locator("body")).ToHaveAttributeAsync("aria-busy", "false");
    }

    [Fact]
    public async Task A_right_sided_stroke_is_shown_cleaned_mapped_answered_and_explained()
    {
        await _page.Locator("#recordings").SelectOptionAsync(Served.Stroke);
        await Expect(_page.Locator("#title")).ToContainTextAsync("simulated · 19 channels · 250 Hz · 1:00");
        await Expect(_page.Locator("#cleaning")).ToContainTextAsync("A trained model always applies its own preprocessing");
        await Expect(_page.Locator("#traces .ytick")).ToHaveCountAsync(19);
        await Expect(_page.Locator("#traces")).ToContainTextAsync("✕ P3");
        await Expect(_page.Locator("#traces")).ToContainTextAsync("eyes closed");
        Cohort stroke = Cohort.OfFiles([Path.Combine(served.Root, Served.Stroke)]);
        string severity = EegModel
            .Load(new(), Path.Combine(served.Root, "severity/model.zip"))
            .Predict(stroke, cancellation: Cancellation)[0]
            .Label!;
        await Expect(_page.Locator(".answer strong")).ToHaveTextAsync(["ischemic", severity, "right"]);
        await Expect(_page.Locator(".timeline").Last.GetByRole(AriaRole.Button)).ToHaveTextAsync(["right"]);

        await Expect(_page.Locator("#topomap .contourlevel")).Not.ToHaveCountAsync(0);
        Assert.True(await Level("T8") > await Level("T7") + 3);
        await Settled(() => _page.GetByLabel("alpha").CheckAsync());
        Assert.True(await Level("O1") > await Level("F3") + 3);
        await Settled(() => _page.GetByLabel("delta").CheckAsync());
        string before = await _page.Locator("#topomap").InnerHTMLAsync();
        await Settled(() => _page.Locator("#method").SelectOptionAsync("spherical"));
        Assert.NotEqual(before, await _page.Locator("#topomap").InnerHTMLAsync());
        await _page.Locator("#electrodes").GetByText("T8").ClickAsync();
        await Expect(_page.Locator("#spectrum")).ToContainTextAsync("T8, cleaned");

        await _page.GetByLabel("ICA", new() { Exact = true }).CheckAsync();
        await Expect(_page.Locator("#components [aria-pressed=true]").Filter(new() { HasText = "eye" })).ToHaveCountAsync(1);
        await Settled(() => _page.Locator("#traces").FocusAsync());
        if (Environment.GetEnvironmentVariable("NEUROML_UPDATE") == "1")
        {
            await _page.Locator("#traces").BlurAsync();
            await _page.ScreenshotAsync(new() { Path = Repository.PathOf("docs/studio.png") });
        }

        await _page.Locator("#view").SelectOptionAsync("both");
        await Expect(_page.Locator("#traces .scatterlayer .trace")).ToHaveCountAsync(3);
        Assert.True(
            await _page.EvaluateAsync<bool>(
                "document.documentElement.scrollHeight <= innerHeight && document.documentElement.scrollWidth <= innerWidth"
            )
        );
        ILocator kept = _page.Locator("#components [aria-pressed=false]").First;
        float level = await Level("C4");
        int number = int.Parse((await kept.InnerTextAsync()).Split(' ')[0], null);
        await Settled(() => kept.ClickAsync());
        Assert.NotEqual(level, await Level("C4"));
        await (await _page.RunAndWaitForDownloadAsync(() => _page.GetByText("Save as a pipeline file").ClickAsync())).SaveAsAsync(
            PathOf("saved.yaml")
        );
        CleanedRecording again = CleanedRecording.Compute(new(), stroke, Pipeline.Load(PathOf("saved.yaml")), cancellation: Cancellation)[
            0
        ];
        Assert.Contains(number, again.Quality.RemovedComponents.Select(component => component.Component));
        await Expect(_page.Locator("#components [aria-pressed=true]"))
            .ToHaveTextAsync([
                .. again.Quality.RemovedComponents.Select(component => new Regex($"^{component.Component} {component.Label}")),
            ]);

        await _page.Locator("#view").SelectOptionAsync("bands");
        await Expect(_page.Locator("#traces .ytick")).ToHaveTextAsync(["T8", "delta", "theta", "alpha", "beta", "gamma"]);
        await _page.GetByLabel("Why: label/model.zip").ClickAsync();
        await Expect(_page.Locator(".answer h4")).ToContainTextAsync("For and against ischemic");
        await Expect(_page.Locator(".answer h4 + .bars span").First).ToHaveTextAsync(new Regex("[2468]$"));
        await Expect((await _page.RunAndWaitForPopupAsync(() => _page.GetByText("The whole explanation").ClickAsync())).Locator(".verdict"))
            .ToContainTextAsync("The answer is ischemic");
        await Expect((await _page.RunAndWaitForPopupAsync(() => _page.GetByText("side/report.html").ClickAsync())).Locator("h1"))
            .ToContainTextAsync("A model of “side”");

        await _page.EmulateMediaAsync(new() { Media = Media.Print });
        await Expect(_page.Locator("nav")).ToBeHiddenAsync();
        await Expect(_page.Locator(".answer strong:visible, .disclaimer:visible, #topomap:visible")).ToHaveCountAsync(5);
    }

    [Fact]
    public async Task It_works_from_the_keyboard()
    {
        await Expect(_page.Locator("#recordings option")).ToHaveCountAsync(2);
        await Press("Tab");
        await _page.Keyboard.TypeAsync("stroke");
        await Press("Tab", "ArrowDown");
        await Expect(_page.Locator("#traces")).ToContainTextAsync("eyes closed");
        for (int tab = 0; tab < 40 && await _page.EvaluateAsync<string>("document.activeElement.id") != "traces"; tab++)
        {
            await Press("Tab");
        }

        await Press("PageDown", "ArrowRight");
        await Expect(_page.Locator("#span")).ToContainTextAsync("0:11 to 0:21");
        await Expect(_page.Locator("#traces")).ToContainTextAsync("rejected: amplitude");
        await Press("+", "End");
        await Expect(_page.Locator("#span")).ToContainTextAsync("0:55 to 1:00");
    }

    [Fact]
    public async Task A_dropped_file_is_opened_its_texts_stay_text_and_it_is_deleted_afterwards()
    {
        const string Name = "<img src=x onerror=alert(1)>.edf";
        Assert.SkipWhen(OperatingSystem.IsWindows(), "A file cannot have that name there.");
        IJSHandle dropped = await _page.EvaluateHandleAsync(
            "([name, bytes]) => { const data = new DataTransfer(); "
                + "data.items.add(new File([Uint8Array.from(atob(bytes), c => c.charCodeAt(0))], name)); return data; }",
            new[] { Name, Convert.ToBase64String(File.ReadAllBytes(Path.Combine(served.Root, Served.Stroke))) }
        );
        await _page.DispatchEventAsync("main", "drop", new { dataTransfer = dropped });
        await Expect(_page.Locator("#title strong")).ToHaveTextAsync(Name);
        await Expect(_page.Locator(".answer strong").Last).ToHaveTextAsync("right");
        await _page.Locator("#start").FillAsync("40");
        await Press("Enter");
        await Expect(_page.Locator("#traces")).ToContainTextAsync(Served.Markup);
        await Expect(_page.Locator("img, #traces a")).ToHaveCountAsync(0);

        await _page.Locator("#recordings").SelectOptionAsync("broken.edf");
        await Expect(_page.GetByRole(AriaRole.Alert)).ToContainTextAsync("broken.edf: ");
        Assert.Single(Served.Uploaded("<img*"));
        await _page.RunAndWaitForResponseAsync(
            () => _page.Locator("#recordings").SelectOptionAsync(Served.Stroke),
            response => response.Request.Method == "DELETE"
        );
        await Expect(_page.Locator("#title strong")).ToHaveTextAsync(Served.Stroke);
        Assert.Empty(Served.Uploaded("<img*"));
    }

    private async Task Press(params string[] keys)
    {
        foreach (string key in keys)
        {
            await _page.Keyboard.PressAsync(key);
        }
    }

    private async Task Settled(Func<Task> action)
    {
        await action();
        await Expect(_page.Locator("body")).ToHaveAttributeAsync("aria-busy", "false");
    }

    private async Task<float> Level(string electrode) =>
        float.Parse(
            (await _page.Locator("#electrodes").GetByText(electrode).GetAttributeAsync("title"))!.Split(' ')[0],
            System.Globalization.CultureInfo.InvariantCulture
        );
}
