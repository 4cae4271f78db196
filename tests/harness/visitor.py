"""What a person does on a page."""

from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect


def reach(page, selector):
    element = page.locator(selector).first
    element.wait_for(state="attached")
    summary = element.locator("xpath=ancestor::details[contains(@class, 'menu') and not(@open)]/summary")
    if summary.count():
        summary.click()
    return element


class Visitor:
    def __init__(self, page, url):
        self.page, self.url, self.problems = page, url, []
        page.on("console", lambda message: message.type == "error" and self.problems.append(message.text))
        page.on("pageerror", lambda error: self.problems.append(str(error)))
        own = (url, f"blob:{url.rstrip('/')}", "data:")
        page.on("request", lambda request: request.url.startswith(own) or self.problems.append(request.url))

    def open(self, address=""):
        self.page.goto(address if address.startswith("http") else self.url + address)
        return self.settle()

    def settle(self):
        """Wait until no question and no job is under way."""
        self.page.wait_for_selector('.page[aria-busy="false"], .prose', timeout=90_000)
        return self

    def changing(self, action):
        """Do something that changes a setting, and wait for the outcome."""
        with self.page.expect_response(lambda response: "-question" in (response.request.post_data or "")):
            action()
        return self.settle()

    def enter(self, key, text):
        box = self.page.locator(f"#{key}")
        return self.changing(lambda: (box.fill(text), box.press("Enter")))

    def choose(self, key, label):
        self.page.click(f"#{key}")
        return self.changing(self.page.get_by_role("option", name=label, exact=True).click)

    def click(self, selector):
        return self.changing(self.reach(selector).click)

    def reach(self, selector):
        """Return an element, after opening the menu that it is in, if any."""
        return reach(self.page, selector)

    def preview(self, name, content):
        """Choose a file, and return the dialog once it shows what was read."""
        with self.page.expect_file_chooser() as chooser:
            self.page.click("#upload")
        chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})
        expect(dialog := self.page.get_by_role("dialog", name=name)).to_have_attribute("aria-busy", "false")
        return dialog

    def upload(self, name, content):
        self.preview(name, content)
        return self.click("#preview .primary")

    def place_of(self, graph, x, y):
        """Return where on the screen some data coordinates of a figure are."""
        plot = self._plot(graph)
        plot.scroll_into_view_if_needed()
        self.page.wait_for_function(  # a new plot first takes Plotly's default size
            "plot => Math.abs(plot._fullLayout.width - plot.clientWidth) < 2", arg=plot.element_handle()
        )
        return plot.evaluate(
            """(plot, [x, y]) => {
                const {xaxis, yaxis} = plot._fullLayout, box = plot.getBoundingClientRect();
                return [box.left + xaxis._offset + xaxis.d2p(x), box.top + yaxis._offset + yaxis.d2p(y)];
            }""",
            [x, y],
        )

    def click_point(self, graph, x, y):
        """Click a figure at data coordinates."""
        plot, (left, top) = self._plot(graph), self.place_of(graph, x, y)
        self.page.mouse.move(left, top - 1)
        self.page.mouse.move(left, top)
        expect(plot.locator(".hovertext")).to_have_count(1)
        return self.changing(lambda: self.page.mouse.click(left, top))

    def traces(self, graph):
        """Return what a figure shows, once it has been drawn."""
        self.page.wait_for_function(
            """id => {
                const wanted = window.dash_component_api.getLayout(id)?.props.figure.data;
                const drawn = document.querySelector(`#${id} .js-plotly-plot`)?.data;
                const values = (traces) => JSON.stringify(traces.map(({x, y, z}) => [x, y, z]));
                return wanted?.length && drawn && values(wanted) === values(drawn);
            }""",
            arg=graph,
        )
        return self._plot(graph).evaluate("plot => JSON.parse(JSON.stringify(plot.data))")

    def trace(self, graph, name):
        return next(trace for trace in self.traces(graph) if trace.get("name") == name)

    def download(self, selector):
        with self.page.expect_download() as download:
            self.reach(selector).click()
        return download.value

    def export(self, kind):
        return self.download(f"[data-export={kind}]")

    def clipboard(self):
        expect(self.page.locator("#toast.shown")).to_contain_text("copied")
        return self.page.evaluate("navigator.clipboard.readText()")

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.page.url).query, keep_blank_values=True))

    def _plot(self, graph):
        return self.page.locator(f"#{graph} .js-plotly-plot")
