import requests


class Link:
    """A new session, as its partner's server sees it."""

    def __init__(self, origin, token, environment, **fields):
        self.http = requests.Session()
        self.http.trust_env = False
        self.bearer = {"Authorization": f"Bearer {token}"}
        self.return_url = f"{origin}/health?order=7"

        api = f"{origin}/api/v1"
        key = self._post(f"{api}/api-keys", {"environment": environment}, self.bearer)
        credentials = {"X-API-Key": key["api_key"], "X-API-Secret": key["api_secret"]}
        body = {"return_url": self.return_url, **fields}
        session = self._post(f"{api}/sessions", body, credentials)
        self.id, self.url = session["session_id"], session["session_url"]
        self.api_url = f"{api}/sessions/{self.id}"

    def _post(self, url, body, headers=None):
        response = self.http.post(url, json=body, headers=headers)
        assert response.status_code == 201, response.text
        return response.json()

    def use_up_attempt(self):
        return self._post(f"{self.url}/attempts", {"consent": True})["attempt_id"]

    def leave_one_attempt(self):
        """Abandons the second, which would otherwise lapse in a slow test and be given back."""
        self.use_up_attempt()
        self.http.post(f"{self.url}/attempts/{self.use_up_attempt()}/abandon").raise_for_status()

    def cancel(self):
        assert self.http.post(f"{self.url}/cancel").status_code == 200

    def problems(self):
        timeline = self.http.get(self.api_url, headers=self.bearer).json()["timeline"]
        return [entry["screen"] for entry in timeline if entry["screen"]]

    def status(self):
        return self.http.get(f"{self.url}/status").json()

    def results(self):
        return self.http.get(f"{self.api_url}/results", headers=self.bearer).json()

    def artifact(self, name):
        signed = self.http.get(f"{self.api_url}/artifacts/{name}", headers=self.bearer).json()[
            "url"
        ]
        return self.http.get(signed).content

    def redirect(self, status):
        return f"{self.return_url}&session_id={self.id}&status={status}"
