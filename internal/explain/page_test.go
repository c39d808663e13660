package explain

import (
	"context"
	"net/url"
	"os"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/bitcraig/bitcraig/internal/testutil/testenv"
	"github.com/bitcraig/bitcraig/internal/word/term"
)

// A tab shows one page, and fails its test if the page logs or requests anything.
type tab struct {
	*testing.T
	ctx context.Context
}

func startBrowser(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(testenv.Need(t, "chromium")), chromedp.WindowSize(1280, 1000),
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-sync", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute) // so that a missing element ends the test
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	require.NoError(t, chromedp.Do(ctx))
	return ctx
}

func open(t *testing.T, browser context.Context, page string) tab {
	address := (&url.URL{Scheme: "file", Path: saved(t, "page.html", page)}).String()
	ctx, cancel := chromedp.NewContext(browser)
	var lock sync.Mutex
	var requests []string
	var messages []any
	require.NoError(t, chromedp.Listen(ctx, func(event any) {
		lock.Lock()
		defer lock.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			requests = append(requests, e.Request.URL)
		case *runtime.EventExceptionThrown:
			messages = append(messages, e.ExceptionDetails.Exception.Description)
		case *runtime.EventConsoleAPICalled, *log.EventEntryAdded:
			messages = append(messages, e)
		}
	}))
	t.Cleanup(func() {
		cancel()
		lock.Lock()
		defer lock.Unlock()
		assert.Equal(t, []string{address}, requests)
		assert.Empty(t, messages)
	})
	b := tab{t, ctx}
	b.do(chromedp.Navigate(address))
	return b
}

func (b tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	require.NoError(b, chromedp.Do(b.ctx, actions...))
}

func (b tab) click(selector string) {
	b.Helper()
	require.NotZero(b, b.count(selector), selector)
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

func (b tab) eval(expression string) string {
	b.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	require.NoError(b, err)
	return value
}

func (b tab) text(selector string) string {
	return b.eval("document.querySelector(" + strconv.Quote(selector) + ").innerText")
}

func (b tab) count(selector string) int {
	n, err := strconv.Atoi(b.eval("document.querySelectorAll(" + strconv.Quote(selector) + ").length"))
	require.NoError(b, err)
	return n
}

func TestPageInABrowser(t *testing.T) {
	browser := startBrowser(t)

	t.Run("cuts and symbols", func(t *testing.T) {
		r := explained(t, example(t, "sequence"))
		cuts := r.Queries[0].Cuts
		b := open(t, browser, written(t, r.WriteHTML))
		assert.Equal(t, cuts[0].Infix, b.text("#formula .term"))
		b.click(`[data-cut="1"]`)
		assert.Equal(t, cuts[1].Infix, b.text("#formula .term"))
		assert.Equal(t, 2, b.count(".part[data-side=a]"))
		assert.Regexp(t, `true\s+false`, b.text("#symbols tfoot"))

		b.click(`#symbols button[data-symbol="i1"]`)
		for _, place := range []string{"#overview", "#formula", "#symbols", "#term-graph", "#side-a", "#side-b"} {
			assert.NotZero(t, b.count(place+" .marked"), place)
		}
		assert.Zero(t, b.count(`.marked[data-symbol]:not([data-symbol="i1"])`))

		b.do(chromedp.KeyEvent(kb.ArrowRight))
		assert.Equal(t, cuts[2].Infix, b.text("#formula .term"))
		assert.NotZero(t, b.count("#side-a .marked"), "the choice outlasts the cut")
		b.do(chromedp.KeyEvent(kb.Escape))
		assert.Zero(t, b.count(".marked"))

		b.eval("navigator.clipboard.writeText = async (text) => { window.copied = text; }")
		b.do(chromedp.KeyEvent(kb.Tab), chromedp.KeyEvent(kb.Enter))
		assert.Equal(t, cuts[2].SMTLIB, b.eval("window.copied"), "the button comes next after the cuts")

		const background = "getComputedStyle(document.body).backgroundColor"
		before := b.eval(background)
		b.click("#theme")
		assert.NotEqual(t, before, b.eval(background))
	})

	t.Run("100,000 nodes", func(t *testing.T) {
		store := term.NewStore()
		r := reportOf(t, store, largeFormula(store, 100_000))
		require.GreaterOrEqual(t, r.Queries[0].Cuts[0].Size, 100_000)
		page := written(t, r.WriteHTML)
		assert.Less(t, len(page), 5_000_000)
		b := open(t, browser, page)
		assert.Regexp(t, `leaves out \d+ of the \d+ nodes`, b.text("main"))
		t.Logf("%d bytes, built after %s ms", len(page), b.eval(`Math.round(performance.getEntriesByType("navigation")[0].loadEventEnd)`))
		assert.Less(t, b.count("*"), 2000, "only what is open is built")

		rows := b.count(".operands .row")
		b.click(".operands .more")
		assert.Greater(t, b.count(".operands .row"), rows)
		b.click("#formula .fold")
		assert.Regexp(t, `^all of \d+$`, b.text("#formula .term"))
	})

	t.Run("folds", func(t *testing.T) {
		store := term.NewStore()
		b := open(t, browser, written(t, reportOf(t, store, largeFormula(store, 160)).WriteHTML))
		assert.Equal(t, "($1 ^ x) - $1 <u x", b.text(".operands .term"))
		b.click("#formula .named .fold")
		assert.Equal(t, "($2 ^ x) - $2", b.text(".unfolded"))

		top := b.eval(`document.querySelector("#term-graph .canvas").textContent`)
		b.click("#term-graph .partial")
		assert.NotEqual(t, top, b.eval(`document.querySelector("#term-graph .canvas").textContent`))
		b.click("#term-graph .tool")
		assert.Equal(t, top, b.eval(`document.querySelector("#term-graph .canvas").textContent`))
	})

	t.Run("symbols stay text", func(t *testing.T) {
		b := open(t, browser, written(t, explained(t, hostileScript).WriteHTML))
		assert.Equal(t, strconv.Quote(hostile), b.text("#symbols .symbol"))
		assert.Zero(t, b.count("img"))
		assert.Contains(t, b.text(".notice.error"), "</script>")
	})

	t.Run("sat", func(t *testing.T) {
		b := open(t, browser, written(t, explained(t, "(check-sat)").WriteHTML))
		assert.Contains(t, b.text("main"), "satisfiable")
	})
}
